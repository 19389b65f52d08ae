#pragma once

#include <exception>
#include <string>

// An exception as text, so that it can travel between ranks.

namespace rarefy {

/// A letter for the kind of `error`, then `label` and its message.
std::string pack_failure(const std::exception_ptr& error, const std::string& label);

/// An InputError or std::bad_alloc if that was packed, and otherwise a RunError.
std::exception_ptr unpack_failure(const std::string& packed);

}  // namespace rarefy
