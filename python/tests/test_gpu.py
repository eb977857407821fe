"""The CUDA back end, on a GPU or under the emulator."""

import numpy as np
import pytest

import mchmc
from mchmc import _core, _exchange
from support import GROUP_DATA, GROUP_MEANS, GROUPS, assert_mean, unit_normal

if not _core.can_use_gpu():
    pytest.skip("there is no GPU, and no emulator", allow_module_level=True)

import device_arrays
from device_arrays import DeviceArray, VersionedDeviceArray

SMALL = {"chains": 32, "accuracy": 0.1}


def on_device(x):
    return tuple(map(DeviceArray, unit_normal(device_arrays.from_dlpack(x) - [3, -1])))


def test_a_stan_program_runs_in_a_compiled_kernel():
    fit = mchmc.sample(GROUPS, GROUP_DATA, backend="cuda", **SMALL)
    assert (fit.summary["backend"], fit.summary["engine"]) == ("cuda", "compiled")
    assert_mean(fit["level"], GROUP_MEANS)


def test_a_function_of_host_arrays_stays_on_the_cpu():
    assert mchmc.sample(mchmc.from_function(unit_normal, 2)).summary["backend"] == "cpu"


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("producer", [DeviceArray, VersionedDeviceArray])
def test_device_arrays_pass_by_dlpack(producer, dtype):
    def function(x):
        results = unit_normal(device_arrays.from_dlpack(x) - np.array([3, -1], dtype))
        return tuple(map(producer, results))

    fit = mchmc.sample(mchmc.from_function(function, 2, dtype=dtype, device="cuda"), **SMALL)
    assert fit.summary["backend"] == "cuda"
    assert_mean(fit["x"], [3, -1])


@pytest.mark.filterwarnings("ignore::mchmc.SamplingWarning")
def test_the_exchange_is_in_stream_order(monkeypatch):
    """The emulator does all work at once, so the order is read from the calls."""
    events = []
    real = _exchange.cuda

    def recorded(function, *arguments):
        real(function, *arguments)
        events.append((function, *(getattr(each, "value", each) for each in arguments)))

    monkeypatch.setattr(_exchange, "cuda", recorded)
    monkeypatch.setattr(DeviceArray, "events", events)
    mchmc.sample(mchmc.from_function(on_device, 2, device="cuda"), chains=4, warmup=4, steps=4)

    events = [each for each in events if each[0] != "cudaEventCreateWithFlags"]
    run_stream = next(each[2] for each in events if each[0] == "cudaEventRecord")
    waits = [i for i, each in enumerate(events) if each[0] == "cudaStreamWaitEvent"]
    copies = [i for i, each in enumerate(events) if each[0] == "cudaMemcpyAsync"]
    assert len(copies) == 2 * len(waits) > 0
    for i in waits:
        assert events[i][1] == device_arrays.STREAM.value
        assert events[i - 1] == ("cudaEventRecord", events[i][2], run_stream)
    for i in copies:
        assert events[i - 1] == ("__dlpack__", run_stream) and events[i][-1] == run_stream
        call, event, stream = events[i + 1]
        assert (call, stream) == ("cudaEventRecord", run_stream)
        freed = events.index(("free", events[i][2]), i)
        assert ("cudaEventSynchronize", event) in events[i:freed]


@pytest.mark.parametrize(
    "gradients",
    [lambda x: x, lambda x: DeviceArray(x.astype(np.float32)), lambda x: DeviceArray(x.T.copy().T)],
)
def test_a_result_of_another_kind_is_refused(gradients):
    def function(x):
        log_densities, of_x = unit_normal(device_arrays.from_dlpack(x))
        return DeviceArray(log_densities), gradients(of_x)

    with pytest.raises(mchmc.InputError, match="the gradients as an array of float64 on the GPU"):
        mchmc.sample(mchmc.from_function(function, 2, device="cuda"), **SMALL)


def test_a_density_of_jax_takes_the_device_path(monkeypatch):
    jax = pytest.importorskip("jax")
    density = mchmc.from_jax(lambda x: -0.5 * (x - 2) ** 2, 0.0, report=lambda x: {"y": 3 * x})
    if jax.default_backend() != "gpu":
        evaluate, derive = density.evaluate, density.derive
        monkeypatch.setattr(jax, "default_backend", lambda: "gpu")
        monkeypatch.setattr(jax.numpy, "from_dlpack", device_arrays.from_dlpack)
        density.evaluate = lambda x: tuple(map(DeviceArray, evaluate(x)))
        density.derive = lambda x: DeviceArray(derive(x))
    fit = mchmc.sample(density, **SMALL)
    assert fit.summary["backend"] == "cuda"
    assert_mean(fit["y"], 6)
