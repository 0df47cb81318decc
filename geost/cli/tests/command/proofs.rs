//! `--certificate`, `geost verify` and `geost shard`.

use serde_json::json;

use crate::Desk;

const FIVE: &str = "container = { shape = 'box', size = [4.8, 4.8] }
object = [{ name = 'can', shape = 'ball', radius = 1, count = 5 }]";

#[test]
fn a_certificate_is_judged_against_the_problem_given() {
    let desk = Desk::with(FIVE);
    desk.write("roomy.toml", FIVE.replace("4.8", "4.83"));
    desk.write("most.toml", format!("maximize = 'placed'\n{FIVE}"));
    desk.run("solve job.toml --certificate proof").exits(1);
    assert_eq!(
        desk.run("verify job.toml proof --json").exits(0).json()["claim"],
        "infeasible"
    );
    let refused = desk.run("verify roomy.toml proof --json").exits(1).json();
    assert!(refused["status"] == "invalid" && refused["step"].as_u64() > Some(0));

    desk.run("solve most.toml --certificate bound --time-limit inf")
        .exits(0);
    assert_eq!(
        desk.run("verify most.toml bound --json").exits(0).json()["claim"],
        json!({ "bound": 4 })
    );
    assert!(
        desk.run("solve roomy.toml --certificate none")
            .exits(0)
            .stdout
            .contains("no certificate")
    );
    assert!(!desk.path("none").exists());

    desk.run("verify job.toml job.toml")
        .refuses("not a geost certificate");
    desk.write("later", "geost certificate 2\n");
    desk.run("verify job.toml later").refuses("format 2");
    desk.run("solve job.toml --certificate job.toml")
        .refuses("job.toml");
    desk.run("solve job.toml --certificate proof --checkpoint saved")
        .refuses("shard");
}

#[test]
fn a_shard_never_speaks_for_the_whole_problem() {
    let desk = Desk::with(&FIVE.replace("4.8", "8.47").replace('5', "17"));
    let split = desk
        .run("shard split job.toml --parts 2 --out parts --certified --json")
        .exits(0)
        .json();
    assert_eq!(split["shards"], json!(["parts/0.shard", "parts/1.shard"]));
    desk.run("shard run job.toml parts/0.shard --time-limit 0")
        .exits(3);
    let run = desk
        .run("shard run job.toml parts/0.shard --time-limit inf --json")
        .exits(0);
    assert_eq!(run.json()["status"], "finished");
    assert!(
        desk.run("shard merge job.toml parts")
            .exits(3)
            .stdout
            .contains("1.shard: unfinished")
    );
    desk.run("shard split job.toml parts/1.shard --parts 1 --out parts")
        .exits(0);
    desk.run("shard run job.toml parts/1-0.shard --time-limit inf")
        .exits(0);
    desk.run("shard merge job.toml parts --certificate proof")
        .exits(1);
    desk.run("verify job.toml proof").exits(0);
}
