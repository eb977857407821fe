# The usual ways in. Each installs what is missing, and builds in the CMake tree build/.

BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=

.PHONY: figure test build clean

figure:
	cmake/install-packages.sh
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=OFF $(CMAKE_FLAGS)
	cmake --build $(BUILD) --parallel $(JOBS) --target mchmc
	$(BUILD)/mchmc study ergodicity --out figure

build:
	cmake/install-packages.sh mpi
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=OFF $(CMAKE_FLAGS)
	cmake --build $(BUILD) --parallel $(JOBS)

test:
	cmake/install-packages.sh tests
	cmake -B $(BUILD) -DMCHMC_BUILD_TESTS=ON $(CMAKE_FLAGS)
	cmake --build $(BUILD) --parallel $(JOBS)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

clean:
	rm -rf $(BUILD)
