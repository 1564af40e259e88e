"""The command lines whose results are held to those of the release. After adding one, run record.py."""

from collections.abc import Mapping

OPEN = "open-histories.csv"
CLOSED = "closed-histories.csv"
LOG = "field-log.csv --by month"  # It has losses.
GAPS = "--intervals 1,1,2,1,0.5,1"
FLOOD = "--occasion-covariate flood=0,1,1,0,0,1,0"
COUNTS = "--marked 200 --caught 150 --recaptured 40"
SCENARIO = "--size 400 --occasion-count 5 --phi 0.8 --p 0.5 --seed 7"
STUDY = f"study {SCENARIO} --fit cjs --fit 'jolly-seber --ci wald' --keep-replicates true"

# The files that the release wrote, and how. The later ones, and the cases below, read them as the release left them.
WRITTEN = {
    "log.csv": f"convert {LOG} --to ch",
    "log.inp": f"convert {LOG} --group-by sex --to inp",
    "log-m-array.csv": f"convert {LOG} --group-by sex --to m-array",
    "log-batch.csv": f"convert {LOG} --group-by sex --to batch",
    "log-tally.csv": f"convert {LOG} --group-by sex --to tally",
    "gaps-m-array.csv": f"convert {OPEN} {GAPS} --to m-array",
    "dots.csv": "convert by-occasion.csv",
    "dots.inp": "convert by-occasion.csv --to inp",
    "drawn.csv": f"simulate {SCENARIO} --loss 0.05 --intervals 1,2,1,1",
    "drawn.inp": f"simulate {SCENARIO} --replicates 2 --to inp",
    "drawn-m-array.csv": f"simulate {SCENARIO} --population stable --replicate 3 --to m-array",
    "drawn-batch.csv": f"simulate {SCENARIO} --pent 0.4,0.2,0.1,0.2,0.1 --retention 0.9 --to batch",
    "drawn-tally.csv": "simulate --population closed --size 300 --occasion-count 4 --p 0.3 --c 0.5 --to tally",
    "mixed.csv": "simulate --population closed --size 400 --occasion-count 8 --p 0.3 --heterogeneity 1.2 --seed 3",
    "three.csv": "simulate --size 600 --occasion-count 3 --phi 0.8 --p 0.4 --pent 0.1 --to batch",
    "truth.json": f"simulate {SCENARIO} --output drawn-again.csv --truth truth.json",
    "truth.csv": f"simulate {SCENARIO} --output drawn-again.csv --truth truth.csv",
    "first.json": f"{STUDY} --replicates 3 --json",
    "second.json": f"{STUDY} --replicates 2 --first-replicate 4 --json",
    "estimates.csv": f"fit cjs {OPEN} --group-by sex --phi ~group --csv estimates",
}


def each(line: str, option: str, values: str) -> list[str]:
    return [f"{line} --{option} {value}" for value in values.split()]


def with_and_without_c_hat(lines: list[str]) -> list[str]:
    return [line + more for line in lines for more in ("", " --c-hat 4")]


READING = [f"describe {data}" for data in [
    OPEN, CLOSED, LOG, f"{LOG} --group-by sex --where 'sex!='", f"{OPEN} {GAPS} {FLOOD} --occasions 2:6", "batch.csv",
    "tally.csv", "wide.csv", "headed.txt", "states.inp --states pool --groups F,M --covariates mass",
    "log-with-state.csv", "log.csv", "log.inp --groups female,male --covariates mass", "log-m-array.csv",
    "log-batch.csv", "log-tally.csv", "gaps-m-array.csv", "dots.csv",
    "dots.inp --covariates mass1,mass2,mass3,mass4,mass5", "drawn.csv", "drawn.inp", "drawn-m-array.csv",
    "drawn-batch.csv", "drawn-tally.csv",
]] + [f"convert {data}" for data in ["log.csv", "dots.csv", "wide.csv", "headed.txt", "log-with-state.csv"]]

CLOSED_POPULATIONS = [
    *(line for method in ("petersen", "chapman", "bailey", "bailey-inverse")
      for line in each(f"fit {method} {COUNTS}", "ci", "exact wald lognormal")),
    "fit chapman --marked 20 --caught 15 --recaptured 0",
    "fit petersen --marked 20 --caught 15 --recaptured 0",
    f"fit chapman {CLOSED} --occasions 1,2 --group-by sex --level 0.9",
    *each("fit schnabel tally.csv", "ci", "poisson wald"),
    f"fit schnabel {CLOSED} --correction chapman --group-by sex",
    "fit schumacher-eschmeyer tally.csv",
    *each("fit removal removals.csv", "ci", "profile lognormal wald"),
    "fit removal removals.csv --estimator carle-strub",
    *each(f"fit closed {CLOSED}", "model", "M0 Mt Mb Mtb"),
    *each("fit closed mixed.csv", "model", "Mh Mth Mbh"),
    *with_and_without_c_hat(each("fit closed tally.csv --model Mt", "ci", "profile lognormal wald")),
    f"fit closed {CLOSED} --model Mt --integer true --group-by sex",
    f"fit closed {CLOSED} --model Mt --fix 'p[2]=0.3'",
    *with_and_without_c_hat(each(f"fit huggins {CLOSED} --p ~mass --at mass=20,25", "ci", "lognormal wald")),
    f"fit huggins {CLOSED} --p ~time+group --group-by sex",
    f"fit huggins {CLOSED} --p ~b+sex",
    *each(f"fit chao {CLOSED}", "correction", "bias occasions none"),
    f"fit chao {CLOSED} --ci wald",
    *each(f"fit burnham-overton {CLOSED}", "ci", "lognormal wald"),
    f"fit burnham-overton {CLOSED} --order 1 --group-by sex",
    f"fit closure {CLOSED}",
    "fit bayes-binomial --marked 40 --caught 30 --recaptured 15 --max-n 300",
    *each(f"fit bayes-closed {CLOSED}", "prior", "uniform reciprocal"),
    f"fit bayes-closed {CLOSED} --sampler gibbs --iterations 20000",
    f"fit bayes-darroch {CLOSED} --group-by sex",
]

LIMITS = "wald profile bootstrap posterior"
OPEN_POPULATIONS = [
    "fit bayes-open three.csv --max-n 900",
    *(line for method in ("jackson-negative", "jackson-positive", "fisher-ford")
      for line in each(f"fit {method} batch.csv", "ci", "log wald")),
    *each("fit triple-catch three.csv", "ci", "log wald"),
    *with_and_without_c_hat(each(f"fit jolly-seber {OPEN}", "ci", "manly wald")),
    f"fit jolly-seber {OPEN} --ci jackknife --subsamples 10",
    f"fit jolly-seber {LOG} --group-by sex --correction none",
    "fit jolly-seber gaps-m-array.csv",
    f"fit gof-open {OPEN} --group-by sex",
    *with_and_without_c_hat(each(f"fit cjs {OPEN}", "ci", LIMITS)),
    f"fit cjs {OPEN} --phi ~time --p ~time",
    f"fit cjs {OPEN} --phi ~time --p ~time --fix 'p[7]=0.6'",
    f"fit cjs {OPEN} {GAPS} --phi ~group --p ~group+Time --group-by sex --ci profile --level 0.9",
    f"fit cjs {OPEN} --phi ~mass+sex --at 'mass=15,25;sex=M'",
    f"fit cjs {OPEN} --phi ~flood --p ~cohort {FLOOD} --occasions 1:5",
    f"fit cjs {OPEN} --phi ~age --age-bins 0,1 --p ~Age",
    f"fit cjs {LOG} --phi ~group*Time --group-by sex",
    "fit cjs log-m-array.csv --phi ~group",
    "fit cjs by-occasion.csv --phi ~mass --at mass=22",
    *with_and_without_c_hat(each(f"fit popan {OPEN}", "ci", LIMITS)),
    f"fit popan {OPEN} {GAPS} --pent ~Time --p ~time",
    f"fit popan {LOG} --phi ~group --group-by sex",
    *with_and_without_c_hat(each("fit batch three.csv", "ci", LIMITS)),
    "fit batch batch.csv --phi ~Time --p ~time",
    "fit batch batch.csv --retention 0.95 --retention-se 0.01 --intervals 1,1,2,1,1,1,1",
    "fit batch log-batch.csv --phi ~group --p ~age --age-bins 0,2",
    *with_and_without_c_hat(each("fit batch-pseudo three.csv", "ci", "wald bootstrap")),
    "fit batch-pseudo batch.csv --phi ~Time",
    *with_and_without_c_hat(each("fit batch-popan three.csv", "ci", LIMITS)),
    "fit batch-popan log-batch.csv --p ~group --pent ~Time",
]

ANALYSES = [
    *with_and_without_c_hat([f"compare {OPEN} --fit cjs --fit 'cjs --phi ~time' --fit 'cjs --p ~Time'"]),
    f"compare {OPEN} --family cjs",
    f"compare {OPEN} --fit 'cjs --phi ~mass' --fit 'cjs --phi ~mass --p ~Time' --at mass=25",
    f"compare {LOG} --group-by sex --fit popan --fit 'popan --phi ~group'",
    f"compare {CLOSED} --fit closed --fit 'closed --model Mt' --fit 'closed --model Mb'",
    f"compare {CLOSED} --fit chao --fit schnabel --rank false",
    "compare batch.csv --fit batch --fit 'batch --phi ~Time'",
    f"simulate {SCENARIO} --to m-array",
    f"study {SCENARIO} --fit popan --fit batch --replicates 10 --against expected --boundary keep",
    "study scenarios.csv --occasion-count 5 --phi 0.8 --fit cjs --fit jolly-seber --replicates 10",
    "study --population closed --size 200 --occasion-count 4 --p 0.3 --fit closed --fit chao --replicates 10",
    "merge second.json first.json",
    "design --size 600 --occasion-count 5 --phi 0.8 --fit cjs --target 'phi[1]' --cv 0.05 --vary p --replicates 20",
    "design --population closed --size 200 --p 0.2 --fit schnabel --target N --cv 0.1 --vary occasions --replicates 20",
]

SUBJECTS = """petersen chapman bailey bailey-inverse schnabel schumacher-eschmeyer removal closed huggins chao
    burnham-overton closure bayes-binomial bayes-closed bayes-darroch bayes-open jackson-negative jackson-positive
    triple-catch fisher-ford jolly-seber cjs popan gof-open batch batch-pseudo batch-popan data compare convert simulate
    study design"""
CATALOGUE = ["methods", *(f"methods {subject}" for subject in SUBJECTS.split())]

RESULTS = [f"{line} --json" for line in READING + CLOSED_POPULATIONS + OPEN_POPULATIONS + ANALYSES + CATALOGUE]

# Scripts rely on these exit statuses.
REFUSED = [
    f"fit jolly-sebre {OPEN}",
    f"fit cjs {OPEN} --level 2",
    "fit cjs batch.csv",
    "fit cjs missing.csv",
    "fit cjs field-log.csv",
    "fit cjs states.inp --groups F,M --covariates mass",
    f"compare {OPEN} --fit cjs --fit popan",
    "merge first.json first.json",
]


def is_corrected(line: str, table: str, row: Mapping[str, object], column: str) -> bool:
    """Whether the release was wrong in this cell of a row that it gave."""
    name = row.get("name")
    if "--ci profile" in line and line.startswith(("fit popan", "fit batch")):
        # Numbers of animals had Wald limits.
        return name in ("N", "N_super", "B") and column in ("lower", "upper")
    if line.startswith("fit cjs by-occasion.csv"):
        # The mean of a covariate that varies by occasion took in animals that were not yet marked.
        return table in ("estimates", "effects") and name == "phi" or column == "estimates_at"
    if line.startswith("compare") and table == "estimates" and row["estimate"] is None:
        # An average was left out if any model, however slight, had no value.
        return True
    # It was false for the methods of the likelihood engine.
    return column == "has_likelihood"
