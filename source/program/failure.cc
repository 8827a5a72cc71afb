#include "program/failure.h"

#include <eave/base/errors.h>

#include <deal.II/base/exceptions.h>

#include <filesystem>
#include <sstream>

namespace eave {

Failure describe_failure(const std::exception_ptr &exception) {
  const std::string out_of_memory =
      "There is not enough memory. Use a coarser mesh, Solver/Type = iterative, or a larger "
      "machine.";
  try {
    std::rethrow_exception(exception);
  } catch (const InputError &error) {
    return {error.what(), exit_bad_input};
  } catch (const Error &error) {
    return {error.what()};
  } catch (const std::bad_alloc &) {
    return {out_of_memory};
  } catch (const dealii::ExcOutOfMemory &) {
    return {out_of_memory};
  } catch (const dealii::ExceptionBase &error) {
    std::ostringstream details;
    error.print_info(details);
    std::istringstream words(details.str());
    std::string message = "deal.II failed:";
    for (std::string word; words >> word;)
      message += " " + word;
    return {message};
  } catch (const std::exception &error) {
    return {std::string("The run failed: ") + error.what()};
  } catch (...) {
    return {"The run failed in a library that gave no reason."};
  }
}

} // namespace eave
