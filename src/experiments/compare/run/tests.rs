//! What a user sees when a method is wrong.

use serde::{Deserialize, Serialize};

use super::run;
use crate::engines::Model;
use crate::formats::Reader;
use crate::load::set_cover::SetCoverInput;
use crate::load::side::SideInput;
use crate::load::{Input, Loaded};
use crate::session::{Call, Solvable};
use crate::set_cover::{Instance, Method, solve};
use crate::{Monitor, Outcome, Problem, Request, Result};

/// Set cover, with greedy passed off as the MILP.
#[derive(Default, Serialize, Deserialize)]
struct Impostor(SetCoverInput);

impl Input for Impostor {
    const PROBLEM: Problem = Problem::SetCover;

    type Instance = Instance;

    fn load(&self, reader: &mut Reader, side: &SideInput) -> Result<Loaded<Instance>> {
        self.0.load(reader, side)
    }
}

impl Solvable for Impostor {
    const TAKES_K: bool = false;

    type Method = Method;

    fn solve(Call { instance, method, options, .. }: Call<Self>) -> Result<Outcome> {
        solve(instance, if method == Method::Milp { Method::Greedy } else { method }, options)
    }

    fn model(_: Call<Self>) -> Result<Model> {
        unreachable!("compare writes no model")
    }
}

#[test]
fn a_fault_is_named_and_saves_an_instance_that_shows_it_again() {
    let folder = tempfile::tempdir().unwrap();
    let faults = |request: Request, method: &str| {
        let compared = run::<Impostor>(&request.set("methods", method), &Monitor::default(), &mut drop);
        compared.unwrap().unwrap().faults
    };
    let generated = Request::new(Problem::SetCover).set("generate", 1).set("family", "greedy-worst");
    let generated = generated.set("size", 3).set("seed", 9).set("save", folder.path());
    assert!(faults(generated.clone(), "greedy").is_empty());
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    assert!(faults(generated, "milp")[0].contains("milp"));
    let saved = folder.path().join("set-cover-greedy-worst-3-9.sets");
    assert!(faults(Request::new(Problem::SetCover).set("files", saved), "milp")[0].contains("milp"));
}
