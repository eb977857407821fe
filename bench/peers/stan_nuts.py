"""NUTS on a Stan program, by stanli or by nutpie."""

import json
import re
import time
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import stanli

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)
    import arviz
    import nutpie
    from nutpie.compile_stan import CompiledStanModel

WARMUP = 1000  # draws of a chain, as is Stan's default. nutpie keeps its own, shorter one.
Array = npt.NDArray[np.float64]


@dataclass
class Job:
    program: str  # its text
    data: str  # as JSON
    seed: int
    chains: int = 2
    draws: int = 1000
    acceptance: float = 0.8


@dataclass
class Trace:
    names: list[str]
    values: Array  # chain, draw, name
    warmup_gradients: float
    gradients: float
    divergences: int
    setup_seconds: float
    seconds: float


def parameter_names(job: Job) -> list[str]:
    model = stanli.bridgestan_model(stan_code=job.program, data=job.data)
    return [re.sub(r"\.(.*)", r"[\1]", name).replace(".", ",") for name in model.param_names()]


def run_stanli(job: Job, metric: str) -> Trace:
    start = time.process_time()
    model = stanli.Model(stan_code=job.program, data=job.data, fast_math=True)
    ready = time.process_time()
    fit = model.sample(
        chains=job.chains,
        seed=job.seed,
        warmup=WARMUP,
        samples=job.draws,
        delta=job.acceptance,
        save_warmup=True,
        parallel_chains=1,
        refresh=0,
        metric=metric,
    )
    seconds = time.process_time() - ready
    names = parameter_names(job)
    steps = fit.sampler_stats[:, :, stanli.SAMPLER_COLUMNS.index("n_leapfrog__")]
    diverged = fit.sampler_stats[:, WARMUP:, stanli.SAMPLER_COLUMNS.index("divergent__")]
    return Trace(
        names,
        np.array(fit.draws()[:, WARMUP:, : len(names)]),
        steps[:, :WARMUP].sum(),
        steps[:, WARMUP:].sum(),
        int(diverged.sum()),
        ready - start,
        seconds,
    )


def run_nutpie(job: Job, is_low_rank: bool) -> Trace:
    """On stanli's gradients. nutpie stores transformed parameters, which counts in its time."""
    start = time.process_time()
    bridge = stanli.bridgestan_model(stan_code=job.program, data=job.data)
    model = CompiledStanModel(
        code=job.program,
        library=nutpie._lib.StanLibrary(bridge.lib_path),
        dims=None,
        _coords=None,
        model=None,
        data=None,
    ).with_data(**json.loads(bridge.data))
    ready = time.process_time()
    sampler = nutpie.sample(
        model,
        draws=job.draws,
        chains=job.chains,
        cores=1,
        seed=job.seed,
        target_accept=job.acceptance,
        progress_bar=False,
        low_rank_modified_mass_matrix=is_low_rank,
        blocking=False,
    )
    sampler._sampler.wait(None)  # The conversion to ArviZ's form is not timed.
    seconds = time.process_time() - ready
    trace = sampler.wait()
    names = parameter_names(job)
    variables = dict.fromkeys(name.partition("[")[0] for name in names)
    columns = [
        trace.posterior[variable].values.reshape(job.chains, job.draws, -1, order="F")
        for variable in variables
    ]
    return Trace(
        names,
        np.concatenate(columns, axis=2),
        float(trace.warmup_sample_stats.n_steps.sum()),
        float(trace.sample_stats.n_steps.sum()),
        int(trace.sample_stats.diverging.sum()),
        ready - start,
        seconds,
    )


PEERS = {
    "stanli-diagonal": lambda job: run_stanli(job, "diag_e"),
    "stanli-dense": lambda job: run_stanli(job, "dense_e"),
    "nutpie-diagonal": lambda job: run_nutpie(job, is_low_rank=False),
    "nutpie-low-rank": lambda job: run_nutpie(job, is_low_rank=True),
}


def figures_of(peer: str, job: Job) -> dict[str, Any]:
    """The seconds are those of the CPU. They are split between the phases by the gradients."""
    trace = PEERS[peer](job)
    values = arviz.convert_to_dataset(trace.values)
    share_of_warmup = trace.warmup_gradients / (trace.warmup_gradients + trace.gradients)
    return {
        "names": trace.names,
        "mean": trace.values.mean(axis=(0, 1)).tolist(),
        "sd": trace.values.std(axis=(0, 1)).tolist(),
        "mcse_mean": arviz.mcse(values, method="mean").x.values.tolist(),
        "mcse_sd": arviz.mcse(values, method="sd").x.values.tolist(),
        "rhat": float(arviz.rhat(values).x.max()),
        "divergences": trace.divergences,
        "setup_seconds": trace.setup_seconds,
        "warmup_seconds": trace.seconds * share_of_warmup,
        "sampling_seconds": trace.seconds * (1 - share_of_warmup),
    }
