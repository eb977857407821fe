"""The posteriors of a copy of posteriordb, which POSTERIORDB names."""

import json
import math
import os
import re
import statistics
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HIERARCHICAL = [
    "radon_mn-radon_hierarchical_intercept_centered",
    "radon_mn-radon_hierarchical_intercept_noncentered",
    "radon_all-radon_hierarchical_intercept_noncentered",
    "irt_2pl-irt_2pl",
    "election88-election88_full",
    "mcycle_gp-accel_gp",
    "mcycle_splines-accel_splines",
    "traffic_accident_nyc-bym2_offset_only",
    "GLMM_Poisson_data-GLMM_Poisson_model",
    "gp_pois_regr-gp_pois_regr",
]


@dataclass
class Moments:
    mean: float
    sd: float
    mcse_mean: float
    mcse_sd: float

    @staticmethod
    def of_independent(draws: list[float]) -> "Moments":
        mean, sd = statistics.fmean(draws), statistics.stdev(draws)
        kurtosis = statistics.fmean((draw - mean) ** 4 for draw in draws) / sd**4
        error = sd / math.sqrt(len(draws))
        return Moments(mean, sd, error, error * math.sqrt(kurtosis - 1) / 2)

    def misses(self, truth: "Moments") -> list[tuple[float, float]]:
        """Of the mean and of the sd: in sds, and in standard errors of the difference."""
        return [
            (abs(miss) / truth.sd, abs(miss) / math.hypot(*errors))
            for miss, errors in (
                (self.mean - truth.mean, (self.mcse_mean, truth.mcse_mean)),
                (self.sd - truth.sd, (self.mcse_sd, truth.mcse_sd)),
            )
        ]


def database() -> Path:
    if "POSTERIORDB" not in os.environ:
        raise SystemExit("set POSTERIORDB to a copy of github.com/stan-dev/posteriordb")
    return Path(os.environ["POSTERIORDB"]) / "posterior_database"


def unzipped(archive: Path) -> str:
    with zipfile.ZipFile(archive) as opened:
        return opened.read(opened.namelist()[0]).decode()


def names_in(folder: str, suffix: str) -> list[str]:
    return sorted(path.name.removesuffix(suffix) for path in database().glob(f"{folder}/*{suffix}"))


def all_names() -> list[str]:
    return names_in("posteriors", ".json")


def names_with_draws() -> list[str]:
    return names_in("reference_posteriors/draws/draws", ".json.zip")


@dataclass
class Posterior:
    name: str
    program: str  # without its generated quantities, for which no sampler is timed
    data: str

    @staticmethod
    def read(name: str) -> "Posterior":
        entry = json.loads((database() / f"posteriors/{name}.json").read_text())
        program = (database() / f"models/stan/{entry['model_name']}.stan").read_text()
        return Posterior(
            name,
            re.sub(r"generated\s+quantities\s*\{.*", "", program, flags=re.DOTALL),
            unzipped(database() / f"data/data/{entry['data_name']}.json.zip"),
        )

    def reference(self) -> dict[str, Moments] | None:
        archive = database() / f"reference_posteriors/draws/draws/{self.name}.json.zip"
        if not archive.exists():
            return None
        chains: Any = json.loads(unzipped(archive))
        pooled = {name: [draw for chain in chains for draw in chain[name]] for name in chains[0]}
        return {name: Moments.of_independent(draws) for name, draws in pooled.items()}
