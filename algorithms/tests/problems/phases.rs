//! Every phase of every method, in lockstep. Some are compiled only for a larger mesh, or entered only by some data.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use meshwright_algorithms::{CompileOptions, Method, Problem, Request};
use meshwright_isa::{Image, Machine, Network, Plane};
use meshwright_sim::{Options, Walk};
use meshwright_testbenches::{lockstep, shared_machine};

use crate::{COORD_BITS, each_problem, on_model, request, request_for, try_cases};

/// The meshes to try, until every phase has been entered. After the first on a network, only a case that
/// enters a new one goes to Verilator.
const SIDES: [u32; 4] = [4, 8, 16, 32];
const CASES: u64 = 24;

/// The phases of a program for this mesh are wanted too.
const LARGE_SIDE: u32 = 128;

fn phases_of(image: &Image) -> impl Iterator<Item = String> {
    image.phases.iter().map(|phase| phase.name.clone()).filter(|name| !name.is_empty())
}

fn entered_by(image: &Image, planes: &[Plane], options: &Options) -> BTreeSet<String> {
    let (mut walk, mut addresses) =
        (Walk::new(image, planes, options).unwrap(), vec![false; image.program.len()]);
    while walk.stop().is_none() {
        addresses[walk.upcoming().address as usize] = true;
        walk.step().unwrap();
    }
    let entered = (0..).zip(addresses).filter(|&(_, is_entered)| is_entered);
    entered.filter_map(|(address, _)| image.phase_at(address)).map(String::from).collect()
}

/// A method for any network has its own code only for buses and for concurrent reads.
fn networks_of(problem: &Problem, method: &Method) -> Vec<Network> {
    let mut networks = problem.networks_of(method);
    if method.networks == Network::EXCHANGING {
        networks.retain(|network| [Network::Reconfigurable, Network::Pram].contains(network));
    }
    networks.sort_by_key(|&network| network != Network::Reconfigurable);
    networks
}

/// The phases of `method` that no run in lockstep enters.
fn missed(problem: &Problem, method: &Method) -> Vec<String> {
    let (wanted, compared) = (RefCell::new(BTreeSet::new()), RefCell::new(BTreeSet::new()));
    let left = || wanted.borrow().difference(&compared.borrow()).cloned().collect::<Vec<String>>();
    for network in networks_of(problem, method) {
        let large = Request {
            arrangement: method.arrangement,
            coord_bits: Some(COORD_BITS),
            ..request(method, network, LARGE_SIDE, 32, 1)
        };
        let named = CompileOptions::default().with_method(method.name);
        wanted.borrow_mut().extend(phases_of(&problem.compile_with(&large, &named, None).unwrap().image));

        // A phase of one name may have other code on another network, so each network gets a run.
        let has_run = Cell::new(false);
        let sides =
            SIDES.into_iter().map(|side| Machine { rows: side, cols: side, ..shared_machine(network) });
        let roomy = |machine: &Machine| machine.pes() >= 16 * problem.pes_per_record_in(method);
        let has_verilog = |machine: &Machine| network != Network::Pram || machine.pes() <= 256;
        for machine in
            sides.filter(roomy).filter(has_verilog).take_while(|_| !has_run.get() || !left().is_empty())
        {
            try_cases(
                problem,
                method,
                request_for(method, machine, 1),
                0..CASES,
                |image, planes, options| {
                    if image.notes["method"] != method.name {
                        return on_model(image, planes, options);
                    }
                    wanted.borrow_mut().extend(phases_of(image));
                    let entered = entered_by(image, planes, options);
                    if has_run.replace(true) && entered.is_subset(&compared.borrow()) {
                        return on_model(image, planes, options);
                    }
                    println!("{} by {} on {machine}: {} phases", problem.name, method.name, entered.len());
                    compared.borrow_mut().extend(entered);
                    lockstep(image, planes, &image.output_registers(), options).unwrap()
                },
            );
        }
    }
    assert!(!compared.borrow().is_empty(), "{} by {} has no phase, or never ran", problem.name, method.name);
    left()
}

#[test]
#[ignore = "it builds large meshes, so scripts/soak runs it"]
fn every_phase_of_every_method_runs_in_lockstep() {
    each_problem(|problem| {
        let missed = problem.methods.iter().map(|method| (method.name, missed(problem, method)));
        let missed: Vec<_> = missed.filter(|(_, phases)| !phases.is_empty()).collect();
        assert!(missed.is_empty(), "no run of {} entered {missed:?}", problem.name);
    });
}
