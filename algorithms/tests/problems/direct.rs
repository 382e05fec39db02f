//! The direct methods, on the folded machines that they are made for.

use meshwright_isa::Network;
use meshwright_testbenches::{lockstep, shared_machine};

use crate::{each_problem, on_model, request, request_for, try_cases};

#[test]
fn direct_methods_agree_with_brute_force_under_any_fold() {
    let cases = std::env::var("CASES").map_or(10, |cases| cases.parse().unwrap());
    let machines = [
        (Network::Reconfigurable, 8, 16, 4),
        (Network::Mesh, 4, 32, 16),
        (Network::Broadcast, 4, 16, 2),
        (Network::Hypercube, 1, 32, 8),
        (Network::Mesh, 1, 8, 2),
    ];
    each_problem(|problem| {
        for method in problem.methods.iter().filter(|method| method.is_direct) {
            for (network, side, word_bits, fold) in machines {
                // A case of polygons needs more records than the smallest machines hold.
                if side > 1 || problem.pes_per_record_in(method) == 1 && problem.name != "locate" {
                    try_cases(
                        problem,
                        method,
                        request(method, network, side, word_bits, fold),
                        0..cases,
                        on_model,
                    );
                }
            }
        }
    });
}

#[test]
fn direct_methods_run_folded_in_lockstep() {
    each_problem(|problem| {
        for method in problem.methods.iter().filter(|method| method.is_direct) {
            let request = request_for(method, shared_machine(Network::Reconfigurable), 2);
            try_cases(problem, method, request, 0..1, |image, planes, options| {
                lockstep(image, planes, &image.output_registers(), options).unwrap()
            });
        }
    });
}
