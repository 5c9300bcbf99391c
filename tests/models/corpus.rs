//! Pumpkin's test models, with their listed solutions.

use std::path::Path;

use super::*;

/// The text of each model in a folder of the corpus, with that of its answer if it has one.
fn corpus(name: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/flatzinc").join(name);
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| {
        let answer = fs::read_to_string(path.with_extension("expected")).unwrap_or_default();
        (fs::read_to_string(path).unwrap(), answer)
    };
    paths.filter(|path| path.extension().is_some_and(|it| it == "fzn")).map(read).collect()
}

/// Judges many answers to one model in one run, each by itself.
fn rows(model: &str, answers: impl IntoIterator<Item = String>, seconds: u32) -> Vec<Value> {
    let folder = Folder::new();
    let mut count = 0;
    for answer in answers {
        folder.write(&format!("{count:04}.fzn"), model).write(&format!("{count:04}.out"), answer);
        count += 1;
    }
    let rows = folder.pi4(&format!("check --json . --timeout {seconds}")).rows();
    assert_eq!(rows.len(), count, "{model}");
    rows
}

/// The solutions that differ from one in a single value, by a step.
fn neighbours(solution: &str) -> impl Iterator<Item = String> {
    solution.lines().filter_map(|line| line.strip_suffix(';')?.split_once(" = ")).flat_map(
        move |(name, value)| {
            let others = match value.parse::<i64>() {
                Ok(number) => {
                    [number + 1, number - 1, number + 1000].map(|it| it.to_string()).to_vec()
                }
                Err(_) => value.parse::<bool>().map(|it| (!it).to_string()).into_iter().collect(),
            };
            let line = move |value: &str| format!("{name} = {value};");
            others.into_iter().map(move |other| solution.replacen(&line(value), &line(&other), 1))
        },
    )
}

#[test]
#[ignore = "needs ../shared"]
fn each_list_is_sound_and_unsound_with_a_solution_dropped_or_falsified() {
    /// A longer list is changed at evenly spaced places.
    const MOST_PLACES: usize = 40;
    let models = corpus("constraints");
    assert_eq!(models.len(), 43);
    for (model, answer) in models {
        assert_eq!(verdict(&model, &answer), "sound", "{model}");
        let pieces: Vec<&str> = answer.split_inclusive(SEPARATOR).collect();
        let places = (0..pieces.len()).filter(|&at| pieces[at].ends_with(SEPARATOR));
        let places: Vec<usize> = places.step_by(pieces.len().div_ceil(MOST_PLACES)).collect();
        if places.is_empty() {
            continue;
        }
        let replaced =
            |at: usize, piece: &str| [&pieces[..at], &[piece], &pieces[at + 1..]].concat().concat();
        for row in rows(&model, places.iter().map(|&at| replaced(at, "")), 60) {
            assert_eq!(row["kind"], "lost-solution", "{model}");
        }
        let falsified = places.iter().filter_map(|&at| {
            Some(replaced(
                at,
                &neighbours(pieces[at]).find(|it| !answer.contains(it.trim_start()))?,
            ))
        });
        let falsified: Vec<String> = falsified.collect();
        if !falsified.is_empty() {
            assert!(
                rows(&model, falsified, 60).iter().all(|row| row["kind"] == "false-solution"),
                "{model}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn each_optimisation_has_its_solutions_confirmed_and_no_wrong_verdict() {
    for (model, answer) in corpus("optimization") {
        let pieces: Vec<&str> =
            answer.split_inclusive(SEPARATOR).filter(|it| it.ends_with(SEPARATOR)).collect();
        let early = (pieces.len() > 1).then(|| pieces[..pieces.len() - 1].concat() + COMPLETE);
        let rows =
            rows(&model, [answer.clone(), UNSATISFIABLE.to_owned()].into_iter().chain(early), 1);
        assert!(
            rows[0]["verdict"] != "unsound" && rows[0]["confirmed"] == pieces.len(),
            "{}",
            rows[0]
        );
        assert!(rows[1..].iter().all(|row| row["verdict"] != "sound"), "{rows:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn no_infeasible_model_is_found_a_solution() {
    for (model, _) in corpus("infeasible") {
        assert_ne!(rows(&model, [UNSATISFIABLE.to_owned()], 1)[0]["verdict"], "unsound", "{model}");
    }
}
