//! The page of `--replay`, in headless Chromium.

use std::process::Command;

use meshwright::isa::Network;
use serde_json::{Value, json};

use crate::seeing::HOSTILE;
use crate::{Sandbox, succeeded};

/// What a script needs to use the page as a person does.
const HANDS: &str = r##"
const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => all(selector)[0].textContent;
const press = (...keys) => keys.forEach((key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true })));
const click = (pe) => all("#mesh rect")[pe].dispatchEvent(new MouseEvent("click"));
const register = (name) => all("#registers dt").find((cell) => cell.textContent === name).nextSibling.textContent;
const arrows = () => all("#mesh .links")[0].getAttribute("d").split("Q").length - 1;
const values = () => all("#mesh text").map((cell) => cell.textContent).join(" ");
"##;

/// Opens each page in one browser, and gives what its script returns.
fn browse(sandbox: &Sandbox, pages: &[(&str, &str)]) -> Vec<Value> {
    let mut frames = String::new();
    for (at, (page, script)) in pages.iter().enumerate() {
        let report = format!(
            "<script>{{ {HANDS} (async () => {{ {script} }})().catch(String).then((seen) => parent.postMessage([{at}, seen], '*')); }}</script>"
        );
        sandbox.write(&format!("{at}.html"), sandbox.text(page) + &report);
        frames += &format!("<iframe src='{at}.html'></iframe>");
    }
    let gather = "const seen = []; onmessage = ({ data }) => { seen[data[0]] = data[1]; document.title = JSON.stringify(seen); }";
    sandbox.write("all.html", format!("<title></title><script>{gather}</script>{frames}"));

    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]);
    chromium.args(["--disable-component-update", "--disable-sync", "--disable-quic"]);
    chromium.args(["--virtual-time-budget=5000", "--dump-dom"]);
    // Chromium's sandbox refuses to start as root.
    if succeeded(Command::new("id").arg("-u").output().unwrap()).trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    chromium
        .arg(format!("--user-data-dir={}", sandbox.path("browser").display()))
        .arg(sandbox.path("all.html"));
    let dom = succeeded(chromium.output().expect("scripts/test installs Chromium"));
    let title = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>")).unwrap().0;
    serde_json::from_str(&title.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")).expect(&dom)
}

fn record(sandbox: &Sandbox, page: &str, source: &str) {
    sandbox.write("in.s", source);
    sandbox.run("asm in.s -o in.img");
    sandbox.run(&format!("exec in.img --replay {page}"));
}

#[test]
fn the_page_shows_what_the_program_does() {
    let sandbox = Sandbox::new();
    let source = ".machine rows=2, cols=4, word_bits=8\n.phase \"</script><b>\"\ncol r0, 0\nsub r1, r0, 2\n\
                  get.e r2, r1, 1\n.phase \"buses\"\neq r3, r0, 1\nmov r4, 13\nsel r4, r4, 15\nswitch r4\n\
                  bus.row r5, r1\nmask r0\nhalt";
    record(&sandbox, "own.html", source);
    sandbox.write("in.csv", HOSTILE);
    sandbox.run("run hull in.csv --replay labels.html");
    let own = r##"
        press("ArrowRight"); click(5);
        const seen = [values(), text("#phase"), text("#listing .current").trim(), text("#pe"), register("r1")];
        press("l"); seen.push(arrows());
        press("b"); seen.push(values(), all("#buses circle").length);
        seen.push(new Set(all("#buses path").map((bus) => bus.getAttribute("stroke"))).size);
        press("End"); seen.push(all("#mesh .inactive").length);
        press("Home", "]"); seen.push(text("#phase"));
        Object.assign(all("#scrub")[0], { value: 3 }).dispatchEvent(new Event("input")); seen.push(text("#clock"));
        press(" "); await new Promise((done) => setTimeout(done, 2500));
        return [...seen, text("#listing .current").trim(), text("#play"), all("b").length];"##;
    let labels = r##"return [text("#picture").includes("<\/script><b>&"), all("b, [src], [href]").length];"##;
    let expected = [
        json!([
            "-2 -1 0 1 -2 -1 0 1",
            "< › script><b>",
            "1  sub r1, r0, 2",
            "PE (1, 1), index 3",
            "-1",
            6,
            "-1 -1 0 0 -1 -1 0 0",
            2,
            4,
            2,
            "buses",
            "cycle 3 · instruction 2",
            "9  halt",
            "Play",
            0,
        ]),
        json!([true, 0]),
    ];
    assert_eq!(browse(&sandbox, &[("own.html", own), ("labels.html", labels)]), expected);
}

#[test]
fn every_network_shows_its_pes_and_its_links() {
    let sandbox = Sandbox::new();
    let (mut pages, mut expected) = (Vec::new(), Vec::new());
    for &network in Network::ALL {
        let (program, pes, arrows) = match network {
            Network::Tree => ("parent r1, r0, 0", 31, 30),
            Network::Pyramid => ("child r1, r0, 2", 21, 5),
            Network::MeshOfTrees => ("parent r1, r0, 1", 40, 32),
            Network::Pram => ("index r0, 0\nlt r1, r0, 3\naim 9\nfetch r1, r0", 16, 3),
            Network::Hypercube => ("xchg r1, r0, 3", 16, 16),
            _ => ("get.n r1, r0, 1", 16, 12),
        };
        pages.push(format!("{network}.html"));
        record(
            &sandbox,
            &pages[expected.len()],
            &format!(".machine network={network}, rows=4, cols=4\nnop\n{program}\nhalt"),
        );
        expected.push(json!([pes, arrows]));
    }
    let script = r##"press("l"); return [new Set(all("#mesh text").map((at) => at.outerHTML.split("font")[0])).size, arrows()];"##;
    assert_eq!(
        browse(&sandbox, &pages.iter().map(|page| (page.as_str(), script)).collect::<Vec<_>>()),
        expected
    );
}

#[test]
fn a_long_run_is_sampled_and_ends_as_it_did() {
    let sandbox = Sandbox::new();
    let source = ".machine rows=40, cols=40\nindex r0, 0\nsmov s0, 30000\n\
                  again: mul r0, r0, 69069\nadd r0, r0, 1\nloop s0, again\nhalt";
    record(&sandbox, "long.html", source);
    sandbox.run("sample hull --records 256 -o .");
    assert_eq!(
        sandbox.json("run hull hull.points.csv --coord-bits 31 --replay hull.html")["machine"]["rows"],
        16
    );
    assert!(["long.html", "hull.html"].iter().all(|page| sandbox.read(page).len() < 10_000_000));

    let script = r##"press("End"); click(1); return [register("r0"), text("#about").includes("bursts"), all("#mesh rect").length];"##;
    let last = (0..30_000).fold(1i32, |word, _| word.wrapping_mul(69069).wrapping_add(1));
    assert_eq!(browse(&sandbox, &[("long.html", script)]), [json!([last.to_string(), true, 32 * 32])]);
}
