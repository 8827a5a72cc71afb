#include <eave/base/types.h>

namespace eave {

const char *version() {
  return EAVE_VERSION;
}

} // namespace eave
