"""Handing a run's arrays to a Python function, and its results back: in main memory or on a GPU."""

import ctypes
import functools
import math
from collections import deque
from typing import Any, Protocol

import numpy as np

from mchmc import _core
from mchmc._errors import InputError, RunError

Shape = tuple[int, ...]

# DLPack's numbers for a CUDA device, for the default stream, and for a consumer that does its own
# ordering.
DLPACK_CUDA = 2
DLPACK_DEFAULT_STREAM = 1
DLPACK_NO_ORDER = -1
# Those of the CUDA runtime.
EVENT_WITHOUT_TIMING = 2
DEVICE_TO_DEVICE = 3


class Exchange(Protocol):
    def lend(self, address: int, shape: tuple[int, int], stream: int) -> Any:
        """The positions, as the function gets them."""

    def deliver(self, result: Any, what: str, address: int, shape: Shape, stream: int) -> None:
        """Copies one of the function's results to the run."""

    def close(self) -> None: ...


def require_shape(found: Shape, shape: Shape, what: str) -> None:
    if found != shape:
        raise InputError(
            f"the function must give {what} for all {shape[0]} chains at once, with the shape "
            f"{shape}, but gave one of {found}"
        )


class HostExchange:
    """The function gets a copy, which it may keep or change."""

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self.dtype = dtype

    def lend(self, address: int, shape: tuple[int, int], stream: int) -> Any:
        positions = np.empty(shape, self.dtype)
        ctypes.memmove(positions.ctypes.data, address, positions.nbytes)
        return positions

    def deliver(self, result: Any, what: str, address: int, shape: Shape, stream: int) -> None:
        array = np.asarray(result)
        require_shape(array.shape, shape, what)
        if array.dtype.kind not in "biuf":
            raise InputError(f"the function must give {what} as real numbers, not {array.dtype}")
        array = np.ascontiguousarray(array, self.dtype)
        ctypes.memmove(address, array.ctypes.data, array.nbytes)

    def close(self) -> None:
        pass


def cuda(function: str, *arguments: Any) -> None:
    """Calls the runtime that the library has loaded. An int is passed as a pointer or a size."""
    words = [ctypes.c_void_p(each) if isinstance(each, int) else each for each in arguments]
    if error := getattr(runtime(), function)(*words):
        raise RunError(f"{function} failed with CUDA's error {error}")


@functools.cache
def runtime() -> ctypes.CDLL:
    return ctypes.CDLL(f"libcudart.so.{_core.CUDA_MAJOR}")


def recorded_event(stream: int) -> ctypes.c_void_p:
    event = ctypes.c_void_p()
    cuda("cudaEventCreateWithFlags", ctypes.byref(event), ctypes.c_uint(EVENT_WITHOUT_TIMING))
    cuda("cudaEventRecord", event, stream)
    return event


class DevicePositions:
    """The positions on a GPU, for any library's `from_dlpack`. They last only for the call."""

    def __init__(self, address: int, shape: tuple[int, int], dtype: np.dtype[Any], stream: int):
        self.shape = shape
        self.dtype = dtype
        self._address = address
        self._stream = stream
        device = ctypes.c_int()
        cuda("cudaGetDevice", ctypes.byref(device))
        self._device = device.value

    def __dlpack_device__(self) -> tuple[int, int]:
        return DLPACK_CUDA, self._device

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> object:
        if copy or (dl_device is not None and tuple(dl_device) != self.__dlpack_device__()):
            raise BufferError("the positions are lent where they are: copy them after from_dlpack")
        consumer = stream or DLPACK_DEFAULT_STREAM
        if consumer not in (DLPACK_NO_ORDER, self._stream):
            # The run may not have written the positions yet.
            event = recorded_event(self._stream)
            waiting = 0 if consumer == DLPACK_DEFAULT_STREAM else consumer
            cuda("cudaStreamWaitEvent", waiting, event, ctypes.c_uint(0))
            cuda("cudaEventDestroy", event)
        is_double = self.dtype == np.float64
        return _core.device_capsule(self._address, *self.shape, is_double, self._device)


def capsule_of(array: Any, stream: int) -> object:
    """A producer may refuse a consumer that names no version, and an older one knows of none."""
    try:
        return array.__dlpack__(stream=stream, max_version=(1, 0))
    except TypeError:
        return array.__dlpack__(stream=stream)


class DeviceExchange:
    """By DLPack, in the order of the run's stream. The host waits only for an earlier call."""

    # Those of one call: ln p and the gradients.
    RESULTS_IN_FLIGHT = 2

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self.dtype = dtype
        # A result's memory must not be used again before its copy has run, as the event tells.
        self.in_flight: deque[tuple[_core.DeviceResult, ctypes.c_void_p]] = deque()

    def lend(self, address: int, shape: tuple[int, int], stream: int) -> Any:
        return DevicePositions(address, shape, self.dtype, stream)

    def deliver(self, result: Any, what: str, address: int, shape: Shape, stream: int) -> None:
        taken = None
        if hasattr(result, "__dlpack_device__") and result.__dlpack_device__()[0] == DLPACK_CUDA:
            taken = _core.take_capsule(capsule_of(result, stream or DLPACK_DEFAULT_STREAM))
        if taken is None or taken.number_size != self.dtype.itemsize:
            raise InputError(
                f"the function must give {what} as an array of {self.dtype} on the GPU, in C's "
                "order and with __dlpack__"
            )
        require_shape(tuple(taken.shape), shape, what)
        size = math.prod(shape) * self.dtype.itemsize
        cuda(
            "cudaMemcpyAsync", address, taken.address, size, ctypes.c_int(DEVICE_TO_DEVICE), stream
        )
        self.in_flight.append((taken, recorded_event(stream)))
        self.release_down_to(self.RESULTS_IN_FLIGHT)

    def close(self) -> None:
        self.release_down_to(0)

    def release_down_to(self, count: int) -> None:
        while len(self.in_flight) > count:
            _, event = self.in_flight[0]
            cuda("cudaEventSynchronize", event)
            cuda("cudaEventDestroy", event)
            self.in_flight.popleft()
