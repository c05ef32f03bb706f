#include "tests/engine/physics/worlds.h"

namespace armlab::test {
namespace {

/// Rows of lower cubes, then a cube dropped off-centre on each: a pile's ids are far apart.
World piles_after_landing(int first, int count) {
  World world;
  add_floor(world, 1, /*plane=*/true);
  for (const bool upper : {false, true}) {
    for (int i = first; i < first + count; ++i) {
      add_cube(world, {0.5 * i + (upper ? 0.02 : 0), 0, upper ? 0.16 + 1e-4 * i : 0.05}, 1 + i % 3);
    }
  }
  run_for(world, 0.3);
  return world;
}

}  // namespace

TEST(LargeWorld, EachPileMovesAsItWouldAlone) {
  constexpr int count = 50;
  const World all = piles_after_landing(0, count);
  for (const int i : {0, 15, 16, 17, 31, 32, count - 1}) {
    const World alone = piles_after_landing(i, 1);
    EXPECT_NEAR(position_of(alone, 2).z(), 0.15, 1e-4);
    EXPECT_LT((position_of(all, 1 + count + i) - position_of(alone, 2)).norm(), 1e-9) << i;
  }
}

TEST(LargeWorld, ReportsEveryContact) {
  constexpr int count = 50;
  const World world = piles_after_landing(0, count);
  double weight = 0;
  for (int i = 0; i < count; ++i) weight += 2 * (1 + i % 3) * g;
  double on_floor = 0;
  for (const Contact& contact : world.contacts()) {
    if (contact.body_a == 0 || contact.body_b == 0) on_floor += contact.normal_force;
  }
  EXPECT_NEAR(on_floor, weight, 1e-3 * weight);
}

}  // namespace armlab::test
