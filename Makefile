# The usual ways in. Each installs what is missing, and builds in the CMake tree build/.

BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=

# A compiler's error does not say that the rest can be built without CUDA.
COMPILE = cmake --build $(BUILD) --parallel $(JOBS) $(1) || { \
  ! grep -q '^MCHMC_CUDA:BOOL=ON' $(BUILD)/CMakeCache.txt || ! grep -q '^MCHMC_WORKING_NVCC' $(BUILD)/CMakeCache.txt || \
  echo "If the error above is nvcc's, go on without CUDA: make $@ CMAKE_FLAGS=-DMCHMC_CUDA=OFF" >&2; \
  exit 1; }

.PHONY: figure test build clean

figure:
	cmake/install-packages.sh
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=OFF $(CMAKE_FLAGS)
	@$(call COMPILE,--target mchmc)
	$(BUILD)/mchmc study ergodicity --out figure

build:
	cmake/install-packages.sh mpi
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=OFF $(CMAKE_FLAGS)
	@$(call COMPILE)

test:
	cmake/install-packages.sh tests
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=ON $(CMAKE_FLAGS)
	@$(call COMPILE)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

clean:
	rm -rf $(BUILD)
