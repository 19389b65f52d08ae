#include "base/parallel/failure.hpp"

#include <new>

#include "base/core/errors.hpp"

namespace rarefy {

std::string pack_failure(const std::exception_ptr& error, const std::string& label) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& input) {
    return "I" + label + input.what();
  } catch (const std::bad_alloc&) {
    return "M";
  } catch (const std::exception& other) {
    return "R" + label + other.what();
  } catch (...) {
    return "R" + label + "an exception that is not a std::exception ended the work";
  }
}

std::exception_ptr unpack_failure(const std::string& packed) {
  if (packed.starts_with('I')) return std::make_exception_ptr(InputError(packed.substr(1)));
  if (packed.starts_with('M')) return std::make_exception_ptr(std::bad_alloc());
  return std::make_exception_ptr(RunError(packed.substr(1)));
}

}  // namespace rarefy
