#include <eave/schemes/bernoulli.h>

#include "support.h"

namespace eave::test {

TEST(Bernoulli, HasItsKnownValues) {
  for (const auto &[z, value] : std::vector<std::pair<double, double>>{{0, 1},
                                                                       {1e-12, 0.9999999999995},
                                                                       {1, 0.581976706869326},
                                                                       {40, 1.69934170211664e-16},
                                                                       {700, 6.90177358063184e-302},
                                                                       {-720, 720},
                                                                       {1e300, 0},
                                                                       {-1e300, 1e300}})
    EXPECT_NEAR(bernoulli(z), value, 1e-14 * value) << z;
}

TEST(Bernoulli, IsAccurateWhereverItIsANormalDouble) {
  for (int k = -30000; k <= 2853; ++k)
    for (const double z : {std::pow(10., k / 1000.), -std::pow(10., k / 1000.)}) {
      const auto exact = static_cast<double>(z / std::expm1(static_cast<long double>(z)));
      ASSERT_NEAR(bernoulli(z), exact, 2e-15 * exact) << z;
    }
}

TEST(Bernoulli, FittedDiffusionAgreesInEveryLaneAndReachesTheUpwindLimit) {
  std::vector<double> diffusion, drift;
  for (const double a : {0., 1e-300, 1e-3, 1., 1e20})
    for (const double d : {-3., -1e-9, 0., 1e-14, 0.04, 0.7, 1e30}) {
      diffusion.push_back(a);
      drift.push_back(d);
    }
  std::vector<double> fitted = diffusion;
  fit_diffusion(fitted, drift);
  for (std::size_t k = 0; k < fitted.size(); ++k)
    EXPECT_EQ(fitted[k],
              diffusion[k] == 0 ? 0 : diffusion[k] * bernoulli(std::abs(drift[k]) / diffusion[k]));
}

} // namespace eave::test
