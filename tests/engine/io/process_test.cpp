#include "engine/io/process.h"

#include "tests/support/support.h"

namespace armlab::test {

TEST(Process, PassesArgumentsWithoutAShell) {
  const ProcessResult result = Process({"echo", "$HOME; *", "a  b"}, 20).finish();
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, "$HOME; * a  b\n");
}

TEST(Process, StreamsMoreThanAPipeHolds) {
  const std::string block(1 << 20, 'x');
  Process cat({"cat"}, 20);
  for (int i = 0; i < 3; ++i) EXPECT_TRUE(cat.write(block));
  EXPECT_EQ(cat.finish().out.size(), 3 * block.size());
}

TEST(Process, SurvivesAProgramThatStopsReadingAndTellsWhy) {
  const TempFolder folder;
  Process cat({"cat", folder.path() / "absent"}, 20);
  EXPECT_FALSE(cat.write(std::string(16 << 20, 'x')));
  const ProcessResult result = cat.finish();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, testing::HasSubstr("absent"));
}

TEST(Process, StopsAtTheTimeLimit) {
  EXPECT_THAT(error_of([] {
                Process({"sleep", "60"}, 0.05).finish();
              }),
              testing::HasSubstr("limit of 0.05 s"));
  EXPECT_THAT(error_of([] {
                Process({"sleep", "60"}, 0.05).write(std::string(16 << 20, 'x'));
              }),
              testing::HasSubstr("limit of 0.05 s"));
}

TEST(Process, NamesAProgramThatIsMissing) {
  EXPECT_THAT(error_of([] { Process({"armlab-no-such-program"}, 1); }),
              testing::HasSubstr("\"armlab-no-such-program\": it is not installed"));
  EXPECT_FALSE(find_program("armlab-no-such-program"));
  EXPECT_TRUE(find_program("cat"));
}

}  // namespace armlab::test
