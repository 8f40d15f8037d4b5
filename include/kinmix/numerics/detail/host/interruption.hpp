/// @file
/// Lets a host such as Python stop a long call, as for Ctrl-C.
#pragma once

namespace kinmix::detail {

/// If a thread sets this, every long loop calls it now and then. It stops the loop by throwing.
inline thread_local void (*interruption_hook)() = nullptr;

inline void allow_interruption() {
  if (interruption_hook != nullptr) interruption_hook();
}

}  // namespace kinmix::detail
