#include "base/words.h"

#include "support.h"

namespace eave {

TEST(Words, UnknownNamesGetTheNearestKnownOne) {
  EXPECT_EQ(unknown_name("key", "difusion", {"Velocity", "Diffusion"}),
            "Unknown key 'difusion'. Did you mean 'Diffusion'? Known: Velocity, Diffusion.");
}

TEST(Words, QuotesEscapeControlCharacters) {
  EXPECT_EQ(in_quotes("a\x1b[0m"), "'a\\x1b[0m'");
}

TEST(Words, NumbersAreShort) {
  EXPECT_EQ(number(-0.), "0");
  EXPECT_EQ(number(1. / 3, 3), "0.333");
  EXPECT_EQ(counted(2, "vertex", "vertices"), "2 vertices");
}

} // namespace eave
