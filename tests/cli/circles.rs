//! No modules of a crate use one another in a circle.
//!
//! A module uses another if it names an item that the other defines, through any re-exports. Re-exporting is no use.
//! A module is a part of those around it, so it may use what they define.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

type Segments = Vec<String>;

/// What one file names.
#[derive(Default)]
struct Module {
    /// By the name that each is given.
    imports: BTreeMap<String, Segments>,
    used: BTreeSet<Segments>,
}

fn is_sign(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

impl Module {
    fn read(&mut self, code: TokenStream) {
        let tokens: Vec<_> = code.into_iter().collect();
        let (mut at, mut is_public) = (0, false);
        while let Some(token) = tokens.get(at) {
            at += 1;
            match token {
                TokenTree::Group(group) => self.read(group.stream()),
                TokenTree::Ident(word) if word == "pub" => is_public = true,
                // With its body, if it has one: those are tests.
                TokenTree::Ident(word) if word == "mod" => (at, is_public) = (at + 2, false),
                TokenTree::Ident(word) if word == "use" && !is_sign(tokens.get(at), '<') => {
                    let length = tokens[at..].iter().take_while(|token| !is_sign(Some(token), ';')).count();
                    self.import(&[], &tokens[at..at + length], is_public);
                    (at, is_public) = (at + length, false);
                }
                TokenTree::Ident(word) => {
                    let is_member =
                        at > 1 && is_sign(tokens.get(at - 2), '.') && !is_sign(tokens.get(at), ':');
                    let mut path = vec![word.to_string()];
                    while is_sign(tokens.get(at), ':') && is_sign(tokens.get(at + 1), ':') {
                        path.push(tokens[at + 2].to_string());
                        at += 3;
                    }
                    self.used.extend((!is_member).then_some(path));
                    is_public = false;
                }
                _ => {}
            }
        }
    }

    fn import(&mut self, prefix: &[String], tree: &[TokenTree], is_public: bool) {
        for branch in tree.split(|token| is_sign(Some(token), ',')).filter(|branch| !branch.is_empty()) {
            let words =
                branch.iter().filter(|token| matches!(token, TokenTree::Ident(_))).map(TokenTree::to_string);
            let own = words.clone().take_while(|word| word != "as");
            let mut path: Segments = prefix.iter().cloned().chain(own).collect();
            path.pop_if(|last| last == "self");
            match branch.last() {
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                    self.import(&path, &Vec::from_iter(group.stream()), is_public);
                }
                last if is_sign(last, '*') => drop(self.used.insert([path, vec!["*".into()]].concat())),
                _ => {
                    let name = words.skip_while(|word| word != "as").nth(1).or(path.last().cloned());
                    self.used.extend((!is_public).then(|| path.clone()));
                    self.imports.insert(name.unwrap(), path);
                }
            }
        }
    }
}

/// A crate's modules, by their paths.
#[derive(Default)]
struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    fn add(&mut self, path: Segments, code: &str) {
        self.0.entry(path).or_default().read(code.parse().unwrap());
    }

    fn add_folder(&mut self, folder: &Path, outer: &[String]) {
        for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = file.file_stem().unwrap().to_str().unwrap();
            let path =
                if ["lib", "mod"].contains(&name) { outer.into() } else { [outer, &[name.into()]].concat() };
            if file.is_dir() {
                self.add_folder(&file, &path);
            } else if file.extension().is_some_and(|end| end == "rs") {
                self.add(path, &fs::read_to_string(&file).unwrap());
            }
        }
    }

    /// The module that defines the item which `path` names in the module `here`, if that is one of this crate's.
    fn home_of(&self, here: &[String], path: &[String]) -> Option<Segments> {
        let (first, rest) = path.split_first()?;
        let child = [here, &path[..1]].concat();
        let import = self.0[here].imports.get(first).filter(|import| import[0] != *first);
        match (first.as_str(), import) {
            ("crate", _) => self.home_of(&[], rest),
            ("super", _) => self.home_of(here.split_last()?.1, rest),
            ("self", _) => self.home_of(here, rest),
            _ if self.0.contains_key(&child) && !rest.is_empty() => self.home_of(&child, rest),
            (_, Some(import)) => {
                let is_own = ["crate", "super", "self"].contains(&import[0].as_str())
                    || self.0.contains_key(&[here, &import[..1]].concat());
                is_own.then(|| self.home_of(here, &[import, rest].concat()))?
            }
            // A function may have the name of the module that it is re-exported from.
            _ if self.0.contains_key(&child) => self.0[here].imports.contains_key(first).then_some(child),
            _ => Some(here.into()),
        }
    }

    /// Each use that is part of a circle, as `user -> used (items)`.
    fn circles(&self) -> Vec<String> {
        let mut uses: BTreeMap<(&Segments, Segments), BTreeSet<&str>> = BTreeMap::new();
        for (user, module) in &self.0 {
            for path in &module.used {
                if let Some(home) = self.home_of(user, path).filter(|home| !user.starts_with(home)) {
                    uses.entry((user, home)).or_default().insert(path.last().unwrap());
                }
            }
        }
        let leads_back = |user: &Segments, used: &Segments| {
            let (mut seen, mut open) = (BTreeSet::new(), vec![used]);
            while let Some(next) = open.pop() {
                let onward = uses.keys().filter(|(from, _)| *from == next).map(|(_, to)| to);
                open.extend(onward.filter(|&to| seen.insert(to)));
            }
            seen.contains(user)
        };
        let circular = uses.iter().filter(|((user, used), _)| leads_back(user, used));
        circular
            .map(|((user, used), items)| format!("/{} -> /{} {items:?}", user.join("/"), used.join("/")))
            .collect()
    }
}

#[test]
fn a_circle_is_found_through_re_exports_and_paths() {
    let circles = |last: &str| {
        let mut sample = Crate::default();
        sample.add(Vec::new(), "mod a; mod b; mod c; pub use a::A; pub use c::make;");
        sample.add(vec!["a".into()], "use crate::b::{self, B as Other}; pub struct A(Other);");
        sample.add(vec!["b".into()], "pub struct B; fn f() { super::make() }");
        sample.add(vec!["c".into()], last);
        sample.circles()
    };
    assert_eq!(circles("/// [`crate::A`]\npub fn make() { \"crate::A\"; }"), [""; 0]);
    let found = circles("use crate::A; pub fn make() {}");
    assert_eq!(found, [r#"/a -> /b {"B", "Other"}"#, r#"/b -> /c {"make"}"#, r#"/c -> /a {"A"}"#]);
}

#[test]
fn no_modules_use_one_another_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()).chain([root.into()]);
    let sources: Vec<_> =
        folders.map(|folder| folder.join("src")).filter(|src| src.join("lib.rs").exists()).collect();
    assert!(sources.len() > 10);
    let mut found = Vec::new();
    for src in sources {
        let mut modules = Crate::default();
        modules.add_folder(&src, &[]);
        let name = src.strip_prefix(root).unwrap().display();
        found.extend(modules.circles().into_iter().map(|circular| format!("{name}: {circular}")));
    }
    assert!(found.is_empty(), "these uses are parts of circles:\n{}", found.join("\n"));
}
