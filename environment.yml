# All that mchmc needs, for a machine on which you have no root:
#   conda env create -f environment.yml && conda activate mchmc && make build
# nvcc and MPI are the cluster's own, if they are on the path. docs/building.md has more.
name: mchmc
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx
  - make
  - cmake >=3.25
  - cli11
  - eigen
  - fmt
  - nlohmann_json
  - xsimd
  - zlib
  - gnuplot
  - gtest
  - gmock
