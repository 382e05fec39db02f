//! The library does what the command does, from files or from memory.

use std::sync::{Arc, Mutex, mpsc};

use meshwright::geometry::{Table, Values};
use meshwright::isa::{Image, assemble};
use meshwright::views::Format;
use meshwright::{BigInt, Data, Error, ErrorKind, Event, Exploration, Job, Monitor, Report, Settings, Stage};

use crate::Sandbox;

fn solve(problem: &str, data: Data) -> Result<Report, Error> {
    Job::for_problem(problem, vec![data], Settings::default())?.run()
}

fn array(columns: &[&[f64]]) -> Data {
    let columns = columns.iter().map(|column| Values::Doubles(column.to_vec())).collect();
    Data::table("points", Table::by_position(columns))
}

fn image(source: &str) -> Image {
    assemble("test.s", source, |stated| Ok(stated.unwrap_or_default())).unwrap()
}

#[test]
fn a_report_has_every_form_that_the_command_prints() {
    let sandbox = Sandbox::new();
    let mut printed = sandbox.json("run hull examples/towns.csv --svg hull.svg --replay hull.html");
    let report = solve("hull", Data::file(sandbox.path("examples/towns.csv"))).unwrap();
    printed["seconds"] = report.seconds.into();
    assert_eq!(report.json().to_string(), printed.to_string());
    assert_eq!(report.picture().unwrap(), sandbox.text("hull.svg"));
    assert!(report.replay().unwrap() == sandbox.text("hull.html"));
    assert_eq!(report.export(Format::Wkt).unwrap(), sandbox.run("run hull examples/towns.csv --format wkt"));
    assert_eq!(report.profile().unwrap().json()[0]["cycles"], report.cycles);
}

#[test]
fn columns_in_memory_give_what_their_decimals_in_a_file_give() {
    let text = "lat,lon,label\n0.1,-30,a\n0.3,1200,a\n2.5,0,a\n1e-7,7,b\n";
    let expected = solve("hull", Data::text("towns", text)).unwrap().result;
    let lon = Values::Integers(vec![-30, 1200, 0, 7]);
    let label = Values::Texts(["a", "a", "a", "b"].map(String::from).into());
    for lat in [Values::Doubles(vec![0.1, 0.3, 2.5, 1e-7]), Values::Singles(vec![0.1, 0.3, 2.5, 1e-7])] {
        let named = [("lat", &lat), ("lon", &lon), ("label", &label)];
        let by_name = Table::with_header(named.map(|(name, values)| (name.into(), values.clone())).into());
        let by_position = Table::by_position(vec![lon.clone(), lat, label.clone()]);
        for table in [by_name, by_position] {
            let report = solve("hull", Data::table("towns", table)).unwrap();
            assert_eq!((report.result, report.warnings), (expected.clone(), Vec::new()));
        }
    }
}

#[test]
fn bad_columns_are_refused_by_their_row() {
    let refusal = |columns: &[&[f64]]| solve("sort", array(columns)).unwrap_err().to_string();
    assert!(refusal(&[&[1.0, 2.0, f64::NAN], &[0.0; 3]]).starts_with("points, row 2: "));
    assert!(refusal(&[&[f64::INFINITY], &[0.0]]).starts_with("points, row 0: "));
    assert_eq!(refusal(&[&[1.0]]), "points, row 0: has 1 column, and does not start with 2 numbers");
    assert_eq!(refusal(&[&[1.0, 2.0], &[1.0]]), "points: column 2 has 1 row, and column 1 has 2");
    assert_eq!(refusal(&[]), "points: holds no records");
    let spare = solve("sort", array(&[&[1.0], &[2.0], &[3.0]])).unwrap();
    assert_eq!(spare.warnings, ["points: has 3 columns, and only the first 2 are read"]);
}

#[test]
fn an_image_takes_and_gives_integers_of_any_width() {
    use meshwright::compiler::{Range, compile, input, output};
    let kernel = || {
        let x = input("x", Range::signed(100));
        output("square", x * x);
    };
    let image = compile(&Default::default(), kernel).unwrap();
    let run = |name: &str, values: Vec<BigInt>| {
        Job::for_columns(image.clone(), &[(name.into(), values)], Settings::default())?.run()
    };
    let wide: BigInt = BigInt::from(-1) << 99;
    let squares = run("x", vec![3.into(), wide.clone()]).unwrap().outputs();
    assert_eq!(squares, [("square".into(), vec![9.into(), &wide * &wide])]);
    assert!(run("x", vec![3.into(), -wide]).unwrap_err().to_string().starts_with("row 1: "));
    assert_eq!(run("y", Vec::new()).unwrap_err().to_string(), "the image has no input \"y\"");
    assert!(run("x", vec![0.into(); 65]).unwrap_err().to_string().contains("has 65 rows"));
}

#[test]
fn a_monitor_hears_each_stage_and_warning() {
    let (heard, mut settings) = (Arc::new(Mutex::new(Vec::new())), Settings::default());
    let log = heard.clone();
    settings.monitor = Monitor::new(move |event| match event {
        Event::Started(stage) => log.lock().unwrap().push(format!("{stage:?}")),
        Event::Warning(warning) => log.lock().unwrap().push(warning.into()),
        _ => {}
    });
    settings.reading.options.label = Some("x".into());
    let report =
        Job::for_problem("sort", vec![Data::text("two", "x,y\n1,2\n")], settings).unwrap().run().unwrap();
    assert_eq!(*heard.lock().unwrap(), ["Reading", &report.warnings[0], "Compiling", "Running"]);
}

#[test]
fn another_thread_cancels_a_run_that_never_ends() {
    let ((running, is_running), mut settings) = (mpsc::channel(), Settings::default());
    settings.limits.max_cycles = u64::MAX;
    settings.monitor = Monitor::new(move |event| {
        if let Event::Cycles(_) = event {
            running.send(()).unwrap();
        }
    });
    let monitor = settings.monitor.clone();
    let job = Job::for_image(image("again: index r0, 0\n jump again"), Vec::new(), settings).unwrap();
    let run = std::thread::spawn(move || job.run());
    is_running.recv().unwrap();
    monitor.cancel();
    assert_eq!(run.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_cancelled_exploration_gives_no_rows() {
    let (started, mut settings) = (Arc::new(Mutex::new(Monitor::default())), Settings::default());
    let monitor = started.clone();
    settings.monitor = Monitor::new(move |event| {
        assert!(!matches!(event, Event::Started(Stage::Running)), "stages do not nest");
        if event == Event::Runs(1) {
            monitor.lock().unwrap().cancel();
        }
    });
    *started.lock().unwrap() = settings.monitor.clone();
    let error = Exploration::default().run("sort", Vec::new(), &settings).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn the_command_line_returns_its_status_to_a_caller() {
    let sandbox = Sandbox::new();
    let (source, image) = (sandbox.path("examples/row_sums.s"), sandbox.path("sums.img"));
    let (source, image) = (source.to_str().unwrap(), image.to_str().unwrap());
    assert_eq!(meshwright::cli::main(["meshwright", "asm", source, "-o", image]), 0);
    assert!(meshwright::read_image(image).is_ok());
    assert_eq!(meshwright::cli::main(["meshwright", "asm"]), 2);
}
