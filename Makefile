# The usual ways in. Each installs what is missing, and builds in the CMake tree build/.

BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
PYTHON ?= python3

# A compiler's error does not say that the rest can be built without CUDA.
COMPILE = cmake --build $(BUILD) --parallel $(JOBS) $(1) || { \
  ! grep -q '^MCHMC_CUDA:BOOL=ON' $(BUILD)/CMakeCache.txt || ! grep -q '^MCHMC_WORKING_NVCC' $(BUILD)/CMakeCache.txt || \
  echo "If the error above is nvcc's, go on without CUDA: make $@ CMAKE_FLAGS=-DMCHMC_CUDA=OFF" >&2; \
  exit 1; }

.PHONY: figure test sanitize build wheel clean

figure:
	cmake/install-packages.sh
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=OFF -DMCHMC_PYTHON= $(CMAKE_FLAGS)
	@$(call COMPILE,--target mchmc)
	$(BUILD)/mchmc study ergodicity --out figure

build:
	cmake/install-packages.sh mpi
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=OFF -DMCHMC_PYTHON= $(CMAKE_FLAGS)
	@$(call COMPILE)

test:
	cmake/install-packages.sh tests
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=ON -DMCHMC_PYTHON="$$(python/tests/environment.sh $(BUILD))" $(CMAKE_FLAGS)
	@$(call COMPILE)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

# The tests under ASan and UBSan. The emulator is loaded ahead of ASan, and replaces none of its functions.
# ASan's frames are so large that the deepest recursion of a Stan program needs a larger stack.
sanitize:
	cmake/install-packages.sh tests
	cmake -B $(BUILD)/sanitized -DMCHMC_PYTHON= $(CMAKE_FLAGS) \
	  "-DCMAKE_CXX_FLAGS=-fsanitize=address,undefined -fno-sanitize-recover=undefined"
	cmake --build $(BUILD)/sanitized --parallel $(JOBS)
	ulimit -s 65536 && ASAN_OPTIONS=verify_asan_link_order=0 ctest --test-dir $(BUILD)/sanitized \
	  --parallel $(JOBS) --output-on-failure --exclude-regex 'Consumers|Readme'

# auditwheel adds OpenMP's library, which not every machine has. CUDA's comes with the extra.
wheel:
	cmake/install-packages.sh
	$(PYTHON) -m venv --clear $(BUILD)/wheel-environment
	$(BUILD)/wheel-environment/bin/pip install --quiet auditwheel patchelf
	$(BUILD)/wheel-environment/bin/pip wheel --no-deps --wheel-dir $(BUILD)/wheel-environment .
	PATH="$(abspath $(BUILD))/wheel-environment/bin:$$PATH" auditwheel repair --exclude 'libcudart.so.*' \
	  --wheel-dir $(BUILD)/wheel $(BUILD)/wheel-environment/*.whl

clean:
	rm -rf $(BUILD)
