//! Times gridbook beside PROJ and PyNomo in one run, and prints the ratios: `cargo bench`.
//!
//! `docs/speed.md` says what the peers need. One that is missing is left out.
//! `cargo bench -- jobs` times the jobs alone.

#[path = "peers/jobs.rs"]
mod jobs;

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const GRIDBOOK: &str = env!("CARGO_BIN_EXE_gridbook");
const MTM_8: &str = "+proj=tmerc +lon_0=-73.5 +k=0.9999 +x_0=304800 +ellps=GRS80";
const RUNS: usize = 5;

struct Bench(PathBuf);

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

    /// The median of the seconds that several runs take.
    fn time(&self, program: &str, arguments: &[&str]) -> Option<f64> {
        let once = |_| {
            let start = Instant::now();
            self.run(program, arguments).then(|| start.elapsed().as_secs_f64())
        };
        let mut times = (0..RUNS).map(once).collect::<Option<Vec<_>>>()?;
        times.sort_by(f64::total_cmp);
        Some(times[RUNS / 2])
    }

    fn ours(&self, arguments: &str) -> Option<f64> {
        self.time(GRIDBOOK, &words(arguments))
    }

    /// The time that gridbook takes when it may use one core.
    fn ours_on_one_core(&self, arguments: &str) -> Option<f64> {
        self.time("taskset", &[&["--cpu-list", "0", GRIDBOOK], &words(arguments)[..]].concat())
    }

    /// Prints what it costs to find a grid in the registry, over one of our own names.
    fn finding(&self) -> Result<()> {
        std::fs::write(self.0.join("one.csv"), "lat,lon\n45.5,-73.5\n")?;
        let convert = |grid| self.ours(&format!("convert one.csv --from geo --to {grid}"));
        let what = "Finding an EPSG grid";
        match convert("EPSG:2950").zip(convert("mtm:8")) {
            Some((found, named)) => {
                println!("{what:44} {:.1} ms more (target: under 10)", (found - named) * 1e3)
            }
            None => println!("{what:44} not measured: the run failed"),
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
                times.extend(self.ours("compute job.toml --format csv"));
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

fn compare(what: &str, ours: Option<f64>, (peer, theirs): (&str, Option<f64>), target: f64) {
    match ours.zip(theirs) {
        Some((ours, theirs)) => println!(
            "{what:44} {ours:.3} s; {peer} {theirs:.3} s; {:.1} times as fast (target: {target})",
            theirs / ours
        ),
        None => println!("{what:44} {ours:.3?} s; no ratio, since {peer} or gridbook did not run"),
    }
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let bench = Bench(folder.path().to_owned());
    bench.jobs()?;
    if std::env::args().any(|argument| argument == "jobs") {
        return Ok(());
    }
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
    compare(
        "1 000 000 points to mtm:8, on one core",
        bench.ours_on_one_core("convert geo.csv --from geo --to mtm:8 -o out.csv"),
        ("proj", bench.time("proj", &words(&format!("-f %.4f {MTM_8} geo.txt")))),
        5.0,
    );
    bench.finding()?;
    let proj = ("proj -S", bench.time("proj", &words(&format!("-S -f %.4f {MTM_8} geo.txt"))));
    compare(
        "1 000 000 points to mtm:8",
        bench.ours("convert geo.csv --from geo --to mtm:8 -o out.csv"),
        proj,
        6.0,
    );
    compare(
        "The same from PROJ's own file",
        bench.ours("convert geo.txt --columns lon,lat --from geo --to mtm:8 -o out.csv"),
        proj,
        6.0,
    );
    let invproj =
        ("invproj -S", bench.time("invproj", &words(&format!("-S -f %.10f {MTM_8} grid.txt"))));
    compare(
        "1 000 000 points from mtm:8",
        bench.ours("convert grid.csv --from mtm:8 --to geo -o out.csv"),
        invproj,
        4.0,
    );
    bench.points("geo.csv", "lon,lat\n", 10_000_000, geographic, 9)?;
    bench.memory(
        "10 000 000 points to mtm:8",
        "convert geo.csv --from geo --to mtm:8 -o out.csv",
        50,
    );

    let chart = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/pynomo_chart.py");
    let pynomo = ("PyNomo", bench.time("python3", &[&chart.to_string_lossy()]));
    compare("The default book, against one chart", bench.ours("book"), pynomo, 8.0);
    compare("The full book, against one chart", bench.ours("book --full"), pynomo, 1.0);
    for relation in
        include_str!("../tests/data/relations.txt").lines().filter(|line| !line.starts_with('#'))
    {
        let arguments = relation.split(" | ").next().unwrap_or_default();
        let ours = bench.ours(&format!("chart {arguments} -o chart.pdf"));
        compare(arguments.split(' ').next().unwrap_or_default(), ours, pynomo, 3.0);
    }
    bench.memory("The full book", "book --full", 300);
    let [few, many] = ["0:01", "0:00:06"]
        .map(|step| bench.ours(&format!("table geographic-to-grid --step {step} -o table.pdf")));
    if let Some((few, many)) = few.zip(many) {
        println!(
            "{:44} {few:.3} s and {many:.3} s; {:.1} times as long (target: 12 at most)",
            "2401 and 24 001 rows as PDF",
            many / few
        );
    }
    Ok(())
}
