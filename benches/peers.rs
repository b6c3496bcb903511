//! Times gridbook beside PROJ and PyNomo in one run, and prints the ratios: `cargo bench`.
//!
//! `docs/speed.md` says what the peers need. One that is missing is left out.
//! `cargo bench -- pages`, `points` or `jobs` times that part alone.

#[path = "peers/jobs.rs"]
mod jobs;

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

const GRIDBOOK: &str = env!("CARGO_BIN_EXE_gridbook");
const MTM_8: &str = "+proj=tmerc +lon_0=-73.5 +k=0.9999 +x_0=304800 +ellps=GRS80";
const RUNS: usize = 7;

struct Bench(PathBuf);

struct Peer<'a> {
    name: &'a str,
    command: Vec<&'a str>,
}

impl Bench {
    /// Runs a program with its output to a file. False if it is missing or fails.
    fn run(&self, program: &str, arguments: &[&str]) -> bool {
        let Ok(output) = File::create(self.0.join("output.txt")) else { return false };
        let status = Command::new(program)
            .args(arguments)
            .current_dir(&self.0)
            .stdout(output)
            .stderr(Stdio::null())
            .status();
        status.is_ok_and(|status| status.success())
    }

    /// For each command, the median of the seconds that several runs take. They run by turns, so that
    /// a busy machine slows all alike.
    fn times<const N: usize>(&self, commands: [&[&str]; N]) -> [Option<f64>; N] {
        let once = |command: &[&str]| {
            let start = Instant::now();
            self.run(command[0], &command[1..]).then(|| start.elapsed().as_secs_f64())
        };
        let rounds: Vec<_> = (0..RUNS).map(|_| commands.map(once)).collect();
        std::array::from_fn(|index| {
            let mut times: Vec<f64> =
                rounds.iter().map(|round| round[index]).collect::<Option<_>>()?;
            times.sort_by(f64::total_cmp);
            Some(times[RUNS / 2])
        })
    }

    /// Prints how many times as fast as a peer a command of ours is.
    fn compare(&self, what: &str, command: &[&str], peer: &Peer, target: f64) {
        let name = peer.name;
        match self.times([command, &peer.command]) {
            [Some(ours), Some(theirs)] => println!(
                "{what:44} {ours:.3} s; {name} {theirs:.3} s; {:.1} times as fast (target: {target})",
                theirs / ours
            ),
            [ours, _] => {
                println!("{what:44} {ours:.3?} s; no ratio, since {name} or gridbook did not run")
            }
        }
    }

    /// Prints what it costs to find a grid in the registry, over one of our own names.
    fn finding(&self) -> Result<()> {
        std::fs::write(self.0.join("one.csv"), "lat,lon\n45.5,-73.5\n")?;
        let convert = |grid| [ours("convert one.csv --from geo --to"), vec![grid]].concat();
        let what = "Finding an EPSG grid";
        match self.times([&convert("EPSG:2950"), &convert("mtm:8")]) {
            [Some(found), Some(named)] => {
                println!("{what:44} {:.1} ms more (target: under 10)", (found - named) * 1e3)
            }
            _ => println!("{what:44} not measured: the run failed"),
        }
        Ok(())
    }

    /// Prints the peak of resident memory, by GNU time.
    fn memory(&self, what: &str, arguments: &str, target: u32) {
        let ran = self.run(
            "time",
            &[&["-f", "%M", "-o", "memory.txt", GRIDBOOK], &words(arguments)[..]].concat(),
        );
        match std::fs::read_to_string(self.0.join("memory.txt"))
            .ok()
            .filter(|_| ran)
            .and_then(|text| text.trim().parse::<f64>().ok())
        {
            Some(kibibytes) => {
                println!("{what:44} {:.0} MB (target: under {target})", kibibytes * 1.024e-3)
            }
            None => println!("{what:44} not measured: GNU time is missing, or the run failed"),
        }
    }

    /// Prints what each kind of job costs with ten times the stations.
    fn jobs(&self) -> Result<()> {
        for jobs::Kind { name, text } in jobs::KINDS {
            let mut times = Vec::new();
            for stations in [1000, 10_000] {
                std::fs::write(self.0.join("job.toml"), text(stations))?;
                times.extend(self.times([&ours("compute job.toml --format csv")])[0]);
            }
            let what = format!("{name} of 1000 and 10 000 stations");
            match times[..] {
                [few, many] => println!(
                    "{what:44} {few:.3} s and {many:.3} s; {:.1} times as long (target: 20 at most)",
                    many / few
                ),
                _ => println!("{what:44} not measured: the run failed"),
            }
        }
        Ok(())
    }

    /// Writes `count` pairs, evenly spread over two ranges, with so many places.
    fn points(
        &self,
        name: &str,
        head: &str,
        count: usize,
        ranges: [(f64, f64); 2],
        places: usize,
    ) -> Result<()> {
        let mut file = BufWriter::new(File::create(self.0.join(name))?);
        let separator = if head.is_empty() { ' ' } else { ',' };
        file.write_all(head.as_bytes())?;
        for index in 0..count {
            let [x, y] = [(ranges[0], 0.754_877_666), (ranges[1], 0.569_840_291)]
                .map(|((from, to), stride)| from + (to - from) * (index as f64 * stride).fract());
            writeln!(file, "{x:.places$}{separator}{y:.places$}")?;
        }
        file.flush()
    }
}

fn words(text: &str) -> Vec<&str> {
    text.split(' ').collect()
}

fn ours(arguments: &str) -> Vec<&str> {
    [vec![GRIDBOOK], words(arguments)].concat()
}

/// One of PROJ's programs, with these arguments and then the grid and the file.
fn proj<'a>(name: &'a str, format: &'a str, file: &'a str) -> Peer<'a> {
    Peer { name, command: [words(name), vec!["-f", format], words(MTM_8), vec![file]].concat() }
}

fn conversions(bench: &Bench) -> Result<()> {
    let geographic = [(-75.0, -72.0), (45.0, 62.0)];
    let grid = [(230e3, 380e3), (5000e3, 6800e3)];
    for (name, head, ranges, places) in [
        ("geo.csv", "lon,lat\n", geographic, 9),
        ("geo.txt", "", geographic, 9),
        ("grid.csv", "E,N\n", grid, 4),
        ("grid.txt", "", grid, 4),
    ] {
        bench.points(name, head, 1_000_000, ranges, places)?;
    }
    let forward = "convert geo.csv --from geo --to mtm:8 -o out.csv";
    bench.compare(
        "1 000 000 points to mtm:8, on one core",
        &[words("taskset --cpu-list 0"), ours(forward)].concat(),
        &proj("proj", "%.4f", "geo.txt"),
        5.0,
    );
    bench.finding()?;
    let with_scale = proj("proj -S", "%.4f", "geo.txt");
    bench.compare("1 000 000 points to mtm:8", &ours(forward), &with_scale, 6.0);
    bench.compare(
        "The same from PROJ's own file",
        &ours("convert geo.txt --columns lon,lat --from geo --to mtm:8 -o out.csv"),
        &with_scale,
        6.0,
    );
    bench.compare(
        "1 000 000 points from mtm:8",
        &ours("convert grid.csv --from mtm:8 --to geo -o out.csv"),
        &proj("invproj -S", "%.10f", "grid.txt"),
        4.0,
    );
    bench.points("geo.csv", "lon,lat\n", 10_000_000, geographic, 9)?;
    bench.memory("10 000 000 points to mtm:8", forward, 50);
    Ok(())
}

fn pages(bench: &Bench) {
    let chart = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/pynomo_chart.py");
    let pynomo = Peer { name: "PyNomo", command: vec!["python3", chart] };
    bench.compare("The default book, against one chart", &ours("book"), &pynomo, 8.0);
    bench.compare("The full book, against one chart", &ours("book --full"), &pynomo, 1.0);
    for relation in
        include_str!("../tests/data/relations.txt").lines().filter(|line| !line.starts_with('#'))
    {
        let arguments = words(relation.split(" | ").next().unwrap_or_default());
        let command = [ours("chart -o chart.pdf"), arguments.clone()].concat();
        bench.compare(arguments[0], &command, &pynomo, 3.0);
    }
    bench.memory("The full book", "book --full", 300);
    let table = |step| [ours("table geographic-to-grid -o table.pdf --step"), vec![step]].concat();
    if let [Some(few), Some(many)] = bench.times([&table("0:01"), &table("0:00:06")]) {
        println!(
            "{:44} {few:.3} s and {many:.3} s; {:.1} times as long (target: 12 at most)",
            "2401 and 24 001 rows as PDF",
            many / few
        );
    }
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let bench = Bench(folder.path().to_owned());
    // Cargo adds a flag of its own.
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |part: &str| asked.is_empty() || asked.iter().any(|word| word == part);
    if is_wanted("pages") {
        pages(&bench);
    }
    if is_wanted("points") {
        conversions(&bench)?;
    }
    if is_wanted("jobs") {
        bench.jobs()?;
    }
    Ok(())
}
