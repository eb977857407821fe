#include "python/native/interruption.hpp"

namespace mchmc::python {

Interruption::Interruption(bool catches) : catches_(catches && !is_installed) {
  if (!catches_) {
    return;
  }
  is_installed = true;
  caught = false;
  struct sigaction action = {};
  action.sa_handler = handle;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, &of_python);
}

Interruption::~Interruption() {
  if (catches_) {
    sigaction(SIGINT, &of_python, nullptr);
    is_installed = false;
  }
}

void Interruption::handle(int /*signal*/) {
  caught = true;
  sigaction(SIGINT, &of_python, nullptr);
}

}  // namespace mchmc::python
