// What titles do to Glide, on the software Voodoo and with every call forwarded to a driver.
#include <fmt/format.h>

#include "format/glide/structs.h"
#include "replayer/playback/player.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using enum Function;

enum class Drawn : uint8_t { kInSoftware, kByDriver };

std::string name_of(Drawn drawn) { return drawn == Drawn::kInSoftware ? "in_software" : "by_driver"; }

class TitleTest : public ShellTest {
 protected:
  Recording record(Drawn drawn, const std::string& command, const std::string& library = "libglide3.so.3") const {
    ok(fmt::format("glidetrace trace -o t.gtrace {} -- {}", drawn == Drawn::kByDriver ? real_driver(library) : "",
                   command));
    return Recording(at("t.gtrace"));
  }
};

// Each leaves red at (5, 5).
struct Habit {
  const char* name;
  uint16_t beside;  // the pixel at (6, 5)
  size_t frames = 1;
};

std::ostream& operator<<(std::ostream& out, const Habit& habit) { return out << habit.name; }
std::ostream& operator<<(std::ostream& out, Drawn drawn) { return out << name_of(drawn); }

constexpr auto kHabits = std::to_array<Habit>({
    {"store_draw_store", kGreen565},
    {"store_around_clear", kGreen565},
    {"read_what_was_stored", kGreen565},
    {"copy_from_front", kGreen565, 2},
    {"read_region_after_store", kBlue565},
    {"store_off_screen", kBlue565},
    {"store_depth", kBlue565},
    {"state_between_stores", kBlue565},
    {"pointer_outlives_glide", kBlue565},
    {"one_address", kBlue565},
    {"reads_through_old_pointer", kBlue565, 2},
    {"restores_saved_screen", kBlue565, 2},
    {"555_over_nearly_the_same", 0},
    {"own_colour_at_constant_depth", kBlue565},
    {"own_colour_blended", 0x8000},
    {"spans", kBlue565},
    {"spans_at_first_address", kBlue565},
    {"burst_among_calls", kGreen565},
    {"reads_after_close", kRed565},
    {"changes_resolution", kRed565, 2},
    {"stale_pointers", kRed565},
    {"unused_vertex_fields", kRed565},
    {"own_fault_handler", kRed565},
    {"jumps_out_of_faults", kRed565},
    {"timer_signals", kRed565},
    {"calls_from_timer", kRed565},
    {"waits_for_signal", kRed565},
    {"float_modes", kRed565},
    {"threads", kRed565},
    {"thread_outlives_main", kRed565},
    {"changes_folder", kRed565},
    {"closed_output", kRed565},
    {"closes_all_files", kRed565},
    {"draws_at_exit", kRed565},
    {"restarts", kRed565, 3},
    {"finishes_on_front", kRed565, 3},
    {"clears_on_front", kRed565, 3},
    {"regions_on_front", kRed565, 3},
    {"last_store_on_front", 0},
});

class Habits : public TitleTest, public testing::WithParamInterface<std::tuple<Habit, Drawn>> {};

TEST_P(Habits, LeaveThePixelsThatACardWouldShow) {
  const auto& [habit, drawn] = GetParam();
  const Recording trace = record(drawn, fmt::format("title3 {}", habit.name));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  ASSERT_EQ(trace.frames.size(), habit.frames);
  EXPECT_EQ(trace.last_pixel(5, 5), kRed565);
  EXPECT_EQ(trace.last_pixel(6, 5), habit.beside);
}

INSTANTIATE_TEST_SUITE_P(Glide3, Habits,
                         testing::Combine(testing::ValuesIn(kHabits),
                                          testing::Values(Drawn::kInSoftware, Drawn::kByDriver)),
                         [](const auto& each) {
                           return fmt::format("{}_{}", std::get<0>(each.param).name, name_of(std::get<1>(each.param)));
                         });

// A driver is not read back after each triangle, so this does not hold with one.
TEST_F(TitleTest, TheSameStoreAgainAfterADrawIsSeen) {
  EXPECT_EQ(record(Drawn::kInSoftware, "title3 store_again_after_draw").last_pixel(5, 5), kRed565);
}

// The title checks its buffers as it goes. A replay has to give what it read.
TEST_F(TitleTest, RandomLocksLoseNoStore) {
  for (const std::string& driver : {std::string(), real_driver()}) {
    ok(fmt::format("glidetrace trace --force -o t.gtrace {} -- title3 random_locks 1", driver));
    Player player(at("t.gtrace"), RasterOptions{});
    int checked = 0;
    while (const Call* call = player.step()) {
      if (function_of(*call) != grLfbReadRegion) continue;
      Call again = *call;
      again.answer.reset();
      ASSERT_TRUE(same_bytes(player.gpu().execute(again).output, call->answer.value().output));
      ++checked;
    }
    EXPECT_GT(checked, 36);
  }
}

TEST_F(TitleTest, NoValueIsLostWhereTheShadowHoldsMarks) {
  const Recording trace = record(Drawn::kInSoftware, "title3 every_value_with_depth");
  int wrong = 0;
  for (int i = 0; i < 480 * 512; ++i) wrong += trace.last_pixel(i % 512, i / 512) != uint16_t(i) ? 1 : 0;
  EXPECT_EQ(wrong, 0);
}

TEST_F(TitleTest, TheCallsOfAnErrorCallbackAreRecorded) {
  EXPECT_EQ(record(Drawn::kInSoftware, "title3 error_callback_exits").last_pixel(5, 5), kRed565);
}

TEST_F(TitleTest, NoCallOfAnyThreadIsLost) {
  const Recording trace = record(Drawn::kInSoftware, "title3 threads");
  EXPECT_EQ(trace.all(grDrawTriangle).size(), 8000);
  for (int thread = 0; thread < 4; ++thread) EXPECT_EQ(trace.last_pixel(20 * thread + 5, 5), kRed565);
}

TEST_F(TitleTest, AMillionPollsAreCountedAndNotStored) {
  const Recording trace = record(Drawn::kInSoftware, "title3 polls");
  uint64_t polls = 0;
  for (const Call& call : trace.all(grGet)) polls += call.repeat;
  EXPECT_EQ(polls, 1000000);
  EXPECT_LT(file_size(at("t.gtrace")), 10000);
}

// What the titles' guarded memory holds.
std::string pattern(size_t size, size_t from = 0) {
  std::string bytes;
  for (size_t i = from; i < from + size; ++i) bytes += static_cast<char>(i * 7 + 1);
  return bytes;
}

template <class T>
std::string bytes(std::initializer_list<T> values) {
  return std::string(as_text(std::as_bytes(std::span(values))));
}

std::string_view data(const Call& call, size_t index = 0) { return as_text(call.data[index]); }
std::string_view output(const Call& call) { return as_text(call.answer.value().output); }

std::vector<float> xs(const Call& call) {
  std::vector<float> values(call.vertices.count);
  for (size_t i = 0; i < values.size(); ++i) values[i] = call.vertices.value(i, Field::kX);
  return values;
}

class Pointers : public TitleTest, public testing::WithParamInterface<Drawn> {};

TEST_P(Pointers, OfGlide3AreRecordedToTheirLastByteAndNoFurther) {
  const Recording trace = record(GetParam(), "title3 pointers");
  for (const Function function : {grDrawTriangle, grDrawVertexArray, grDrawVertexArrayContiguous}) {
    EXPECT_THAT(xs(trace.first(function)), testing::ElementsAre(0, 20, 0));
    EXPECT_EQ(trace.first(function).vertices.bits(2, Field::kPackedArgb), 0xFFFF0000);
  }
  EXPECT_EQ(data(trace.first(grTexDownloadMipMap)), pattern(size_t{2} * (8 * 4 + 4 * 2 + 2 * 1)));
  EXPECT_EQ(data(trace.first(grTexDownloadMipMapLevel)), pattern(size_t{4} * 16));
  EXPECT_EQ(data(trace.first(grTexDownloadMipMapLevelPartial)), pattern(size_t{3} * 32));
  EXPECT_EQ(data(trace.first(grTexDownloadTable)), pattern(1024));
  EXPECT_EQ(data(trace.all(grTexDownloadTable).at(1)), pattern(112));
  EXPECT_EQ(data(trace.first(grTexDownloadTablePartial)), pattern(32, 8));
  EXPECT_EQ(data(trace.first(grFogTable)), pattern(64));
  EXPECT_EQ(data(trace.first(grLoadGammaTable), 2), pattern(32));

  EXPECT_EQ(data(trace.first(grLfbWriteRegion)), pattern(4) + pattern(4, 10));
  EXPECT_EQ(output(trace.first(grLfbReadRegion)), pattern(4) + pattern(4, 10));
  EXPECT_EQ(output(trace.first(grLfbLock)), bytes<uint32_t>({2048, 0, 0}));
  EXPECT_EQ(data(trace.first(lfbWrite)), bytes<uint16_t>({300, 2, 1, 0x1234}));

  EXPECT_EQ(output(trace.first(grGet)), bytes<uint32_t>({512}));
  EXPECT_EQ(data(trace.first(grGlideSetState)).size(), 512);
  EXPECT_EQ(data(trace.first(grGlideSetState)), output(trace.first(grGlideGetState)));
  EXPECT_EQ(data(trace.first(grGlideSetVertexLayout)).size(), 80);
  EXPECT_EQ(data(trace.first(grGlideSetVertexLayout)), output(trace.first(grGlideGetVertexLayout)));
  EXPECT_EQ(data(trace.first(grQueryResolutions)), bytes<uint32_t>({7, 0, 2, 1}));
  EXPECT_EQ(output(trace.first(grQueryResolutions)), bytes<uint32_t>({7, 0, 2, 1}));
  EXPECT_EQ(output(trace.first(grGetString)), "3Dfx Interactive");
  EXPECT_EQ(data(trace.first(grGetProcAddress)), "grChromaRangeExt");
  EXPECT_EQ(output(trace.first(guFogGenerateLinear)).size(), 64);
  EXPECT_EQ(output(trace.first(guFogGenerateLinear)).back(), '\xFF');
  EXPECT_EQ(data(trace.first(gu3dfGetInfo)), "t.3df");
  EXPECT_THAT(std::string(output(trace.first(gu3dfLoad))), testing::EndsWith("abcd"));
  EXPECT_EQ(trace.last_pixel(5, 5), kRed565);
}

TEST_P(Pointers, OfGlide2AreRecordedToTheirLastByteAndNoFurther) {
  const Recording trace = record(GetParam(), "title2 pointers", "libglide.so.2");
  EXPECT_EQ(trace.header.api, Api::kGlide2);
  EXPECT_EQ(output(trace.first(grGlideGetVersion)), "2.56");
  EXPECT_EQ(load<GrHwConfiguration>(trace.first(grSstQueryHardware).answer->output.data()).boards[0].tmu_count, 2);
  EXPECT_EQ(data(trace.first(grSstVidMode)), bytes<uint32_t>({96, 704, 2, 523, 38, 25, 640, 480}));
  EXPECT_THAT(xs(trace.first(grDrawPolygonVertexList)), testing::ElementsAre(0, 20, 0));
  EXPECT_THAT(xs(trace.first(grDrawPolygon)), testing::ElementsAre(0, 0, 20));
  EXPECT_EQ(data(trace.first(guTexDownloadMipMap)), pattern(4 * 4 + 2 * 2));
  EXPECT_EQ(data(trace.first(guTexDownloadMipMap), 1), pattern(112));
  EXPECT_EQ(data(trace.all(guTexDownloadMipMap).at(1), 1), "");
  EXPECT_EQ(data(trace.first(guTexDownloadMipMapLevel)), pattern(32));
  EXPECT_EQ(output(trace.first(guTexGetMipMapInfo)).substr(8, 8), bytes<uint32_t>({4, 4}));
  EXPECT_EQ(data(trace.first(ConvertAndDownloadRle)), bytes<uint8_t>({0, 0, 0, 0, 3, 3, 0xE2, 1, 0xE0, 2, 3, 0xE0}));
  EXPECT_EQ(data(trace.first(ConvertAndDownloadRle), 1), pattern(512));
  EXPECT_EQ(output(trace.first(grSstPerfStats)).size(), 20);
  EXPECT_EQ(output(trace.first(grTriStats)), bytes<uint32_t>({2, 2}));
  EXPECT_EQ(output(trace.first(guTexCreateColorMipMap)).size(), 2 * (4 * 65536 - 1) / 3);
  EXPECT_EQ(data(trace.first(guEncodeRLE16)), bytes<uint16_t>({5, 5, 5, 9}));
  EXPECT_EQ(output(trace.first(guEncodeRLE16)), bytes<uint16_t>({5, 3, 9, 1}));
  EXPECT_EQ(trace.last_pixel(5, 5), kRed565);
}

INSTANTIATE_TEST_SUITE_P(Abi, Pointers, testing::Values(Drawn::kInSoftware, Drawn::kByDriver),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace glidetrace
