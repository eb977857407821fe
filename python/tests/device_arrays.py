"""A stand-in for a library of device arrays. It has a stream of its own, and speaks DLPack."""

import ctypes

import numpy as np

from mchmc import _core

runtime = ctypes.CDLL(f"libcudart.so.{_core.CUDA_MAJOR}")
TO_DEVICE, TO_HOST = 1, 2
CUDA = 2
VERSIONED_HEADER = 32  # bytes: the version, the owner, the deleter and the flags


class Tensor(ctypes.Structure):
    """DLTensor, as dlpack.h lays it out."""

    _fields_ = [
        ("data", ctypes.c_void_p),
        ("device_type", ctypes.c_int32),
        ("device", ctypes.c_int32),
        ("rank", ctypes.c_int32),
        ("code", ctypes.c_uint8),
        ("bits", ctypes.c_uint8),
        ("lanes", ctypes.c_uint16),
        ("shape", ctypes.POINTER(ctypes.c_int64)),
        ("strides", ctypes.POINTER(ctypes.c_int64)),
        ("offset", ctypes.c_uint64),
    ]


def call(function, *arguments):
    assert getattr(runtime, function)(*arguments) == 0, function


def address_in(capsule, name):
    get = ctypes.pythonapi.PyCapsule_GetPointer
    get.restype, get.argtypes = ctypes.c_void_p, [ctypes.py_object, ctypes.c_char_p]
    return get(capsule, name)


def tensor_in(capsule):
    return Tensor.from_address(address_in(capsule, b"dltensor"))


def copy(to, source, size, direction):
    pointers = ctypes.c_void_p(to), ctypes.c_void_p(source)
    call("cudaMemcpyAsync", *pointers, ctypes.c_size_t(size), direction, STREAM)
    call("cudaStreamSynchronize", STREAM)


STREAM = ctypes.c_void_p()
call("cudaStreamCreateWithFlags", ctypes.byref(STREAM), 1)


def from_dlpack(array):
    """Into main memory."""
    assert array.__dlpack_device__() == (CUDA, 0)
    capsule = array.__dlpack__(stream=STREAM.value)
    tensor = tensor_in(capsule)
    assert (tensor.device_type, tensor.code, tensor.offset) == (CUDA, 2, 0)
    values = np.empty(tensor.shape[: tensor.rank], f"f{tensor.bits // 8}")
    assert not tensor.strides or tensor.strides[:2] == [values.shape[1], 1]
    copy(values.ctypes.data, tensor.data, values.nbytes, TO_HOST)
    return values


class DeviceArray:
    """Its capsule is NumPy's, pointed to the device. So its memory goes when that is released."""

    events = []

    def __init__(self, values):
        self.values = np.array(values).view(Freeing)
        self.values.address = ctypes.c_void_p()
        call("cudaMalloc", ctypes.byref(self.values.address), ctypes.c_size_t(values.nbytes))
        copy(self.values.address.value, self.values.ctypes.data, values.nbytes, TO_DEVICE)

    def __dlpack_device__(self):
        return CUDA, 0

    def __dlpack__(self, *, stream):
        self.events.append(("__dlpack__", stream))
        capsule = self.values.__dlpack__()
        tensor = tensor_in(capsule)
        tensor.data, tensor.device_type = self.values.address.value, CUDA
        return capsule


class VersionedDeviceArray(DeviceArray):
    """A producer that has dropped the first form of the protocol, as the standard now allows."""

    def __dlpack__(self, *, stream, max_version=None):
        if max_version is None:
            raise BufferError("name a version")
        capsule = self.values.__dlpack__(max_version=max_version)
        tensor = Tensor.from_address(address_in(capsule, b"dltensor_versioned") + VERSIONED_HEADER)
        tensor.data, tensor.device_type = self.values.address.value, CUDA
        return capsule


class Freeing(np.ndarray):
    def __del__(self):
        DeviceArray.events.append(("free", self.address.value))
        call("cudaFree", self.address)
