#include "host/job/job_file.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <mchmc/errors.hpp>
#include "host/files/in_file.hpp"
#include "host/files/json.hpp"
#include "host/files/text.hpp"
#include "host/job/options.hpp"
#include "host/models/model_file.hpp"

namespace mchmc::detail {
namespace {

using Json = nlohmann::ordered_json;
using Path = std::filesystem::path;

/// The names of a job's data in memory. They are stored so that it cannot run again without that.
constexpr const char* kDataInMemory = "data_arrays";

/// Each array has no values, which is an error for whoever reads it.
void set_missing_arrays(const Json& names, Job& job) {
  for (const Json& name : names) {
    if (!name.is_string()) {
      throw InputError("a job file cannot hold data: name a file with 'data'");
    }
    job.data_arrays.emplace(name.get<std::string>(),
                            DataArray(std::vector<int>(), std::vector<double>()));
  }
}

void set_data_list(const Json& list, const Path& folder, Job& job) {
  for (const Json& file : list) {
    if (!file.is_string() || file.get_ref<const std::string&>().empty()) {
      throw InputError("'data' must be the name of a file, or a list of such names");
    }
    const Path path = folder / file.get<std::string>();
    if (job.data) {
      job.more_data.push_back(path);
    } else {
      job.data = path;
    }
  }
}

}  // namespace

Job job_of_object(const Json& object, const Path& folder) {
  if (!object.is_object()) {
    throw InputError(R"(a job file holds one object, such as {"target": "banana"})");
  }
  if (object.contains("job") && object.contains("parameters")) {
    throw InputError("this is a run's summary; save its 'job' object as a file to repeat the run");
  }
  Job job;
  for (const auto& entry : object.items()) {
    if (entry.key() == kDataInMemory) {
      set_missing_arrays(entry.value(), job);
      continue;
    }
    const Option& option = find_option(entry.key());
    const Json& value = entry.value();
    if (option.key == "data" && value.is_array()) {
      set_data_list(value, folder, job);
      continue;
    }
    if (value.is_structured()) {
      throw InputError(fmt::format("'{}' must be a single value", option.key));
    }
    if (value.is_null()) {
      continue;
    }
    option.parse(value.is_string() ? value.get<std::string>() : value.dump(),
                 fmt::format("'{}'", option.key), job);
    if (const auto* path = std::get_if<JobMember<Path>>(&option.member)) {
      job.** path = folder / *(job.**path);
    }
  }
  if (job.target && is_model_file(*job.target)) {
    job.target = folder / *job.target;
  }
  return job;
}

Job read_job_file(const Path& path) {
  const Json object = read_json(path);
  return in_file(path, [&] {
    Job job = job_of_object(object, path.parent_path());
    if (!job.target) {
      throw InputError("the key 'target' is missing");
    }
    return job;
  });
}

Json to_job_file(const Job& job, OutputOptions output) {
  Json object = Json::object();
  for (const Option& option : job_options()) {
    std::visit(
        [&]<class T>(JobMember<T> chosen) {
          if (!(job.*chosen) ||
              (option.group == kOutputGroup && output == OutputOptions::kLeftOut)) {
            return;
          }
          if constexpr (std::is_same_v<T, Path>) {
            object[option.key] = std::filesystem::absolute(*(job.*chosen)).string();
          } else {
            object[option.key] = *(job.*chosen);
          }
        },
        option.member);
  }
  if (!job.more_data.empty()) {
    object["data"] = Json::array();
    for (const Path& file : data_files(job)) {
      object["data"].push_back(std::filesystem::absolute(file).string());
    }
  }
  for (const auto& [name, array] : job.data_arrays) {
    object[kDataInMemory].push_back(name);
  }
  if (const std::optional<double> q = parse_number(job.hamiltonian.value_or(""))) {
    object["hamiltonian"] = *q;
  }
  if (job.target && is_model_file(*job.target)) {
    object["target"] = std::filesystem::absolute(*job.target).string();
  }
  return object;
}

}  // namespace mchmc::detail
