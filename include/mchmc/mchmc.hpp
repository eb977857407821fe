#pragma once

// The whole library: see docs/library.md. It never prints, exits or installs a signal handler.

#include <mchmc/chains.hpp>
#include <mchmc/errors.hpp>
#include <mchmc/model.hpp>
#include <mchmc/sample.hpp>
#include <mchmc/stored_run.hpp>
#include <mchmc/tools.hpp>
