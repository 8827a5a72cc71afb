#pragma once

#include "program/failure.h"
#include "program/job.h"

/// The commands that work on a file. All are collective, and throw what they cannot mend.
namespace eave {

ExitStatus run_command(Job &job);
ExitStatus check_command(Job &job);
ExitStatus study_command(Job &job);

} // namespace eave
