#include "mchmc/host/run/draws.hpp"

#include <fmt/core.h>

#include <bit>

#include "mchmc/errors.hpp"
#include "mchmc/host/backend/memory.hpp"
#include "mchmc/host/files/npy.hpp"
#include "mchmc/host/files/output.hpp"

namespace mchmc::detail {
namespace {

static_assert(std::endian::native == std::endian::little);

template <class T>
std::string bytes_of(const std::vector<T>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(T)};
}

template <class T>
void append_numbers(const std::string& bytes, std::vector<double>& numbers) {
  std::vector<T> added(bytes.size() / sizeof(T));
  bytes.copy(reinterpret_cast<char*>(added.data()), bytes.size());
  numbers.insert(numbers.end(), added.begin(), added.end());
}

/// Of the disk on which the folder is, or will be.
double free_bytes(std::filesystem::path folder) {
  std::error_code error;
  for (folder = std::filesystem::absolute(folder); folder.has_relative_path();
       folder = folder.parent_path()) {
    if (std::filesystem::exists(folder, error)) {
      break;
    }
  }
  return static_cast<double>(std::filesystem::space(folder, error).available);
}

}  // namespace

Draws::Draws(int chains, int parameters, Precision precision)
    : chains_(chains),
      parameters_(parameters),
      number_size_(precision == Precision::kFloat ? sizeof(float) : sizeof(double)) {}

void Draws::require_room(std::int64_t count,
                         const std::optional<std::filesystem::path>& folder) const {
  const double bytes = static_cast<double>(count) * bytes_per_draw();
  const std::string what =
      fmt::format("{} draws of {} parameters in {} chains", count, parameters_, chains_);
  const std::string_view remedy = "ask for fewer --draws or --chains";
  require_memory(what, bytes, host_memory_bytes(), remedy);
  if (folder && bytes > free_bytes(*folder)) {
    throw InputError(fmt::format("{} would take {:.1f} GB of disk, and {:.1f} GB are free: {}",
                                 what, bytes / 1e9, free_bytes(*folder) / 1e9, remedy));
  }
}

std::int64_t Draws::room() const {
  return std::llround(host_memory_bytes() / 4 / bytes_per_draw());
}

double Draws::bytes_per_draw() const {
  return static_cast<double>(number_size_) * chains_ * (parameters_ + 1);
}

void Draws::add(Ensemble& ensemble, const Dynamics& dynamics) {
  values_.push_back(encoded(ensemble.read(ensemble.report(dynamics), chains_)));
  if (dynamics.is_weighted()) {
    weights_.push_back(encoded(ensemble.read({kPointWeight, 1}, chains_)));
  }
}

void Draws::write_values(const std::filesystem::path& path) const {
  write(path, {chains_, count(), parameters_}, values_);
}

void Draws::write_weights(const std::filesystem::path& path) const {
  write(path, {chains_, count()}, weights_);
}

std::string Draws::encoded(const std::vector<double>& numbers) const {
  return number_size_ == sizeof(double)
             ? bytes_of(numbers)
             : bytes_of(std::vector<float>(numbers.begin(), numbers.end()));
}

std::string Draws::bytes_of_chain(int chain, const std::vector<std::string>& snapshots) const {
  std::string bytes;
  for (const std::string& snapshot : snapshots) {
    const std::size_t size = snapshot.size() / chains_;
    bytes.append(snapshot, chain * size, size);
  }
  return bytes;
}

std::vector<double> Draws::decoded(const std::vector<std::string>& snapshots) const {
  std::vector<double> numbers;
  for (int chain = 0; chain < chains_; ++chain) {
    (number_size_ == sizeof(double)
         ? append_numbers<double>
         : append_numbers<float>)(bytes_of_chain(chain, snapshots), numbers);
  }
  return numbers;
}

void Draws::write(const std::filesystem::path& path, const std::vector<std::int64_t>& shape,
                  const std::vector<std::string>& snapshots) const {
  AtomicFile file(path);
  file.append(npy_header(fmt::format("<f{}", number_size_), shape));
  for (int chain = 0; chain < chains_; ++chain) {
    file.append(bytes_of_chain(chain, snapshots));
  }
  file.commit();
}

}  // namespace mchmc::detail
