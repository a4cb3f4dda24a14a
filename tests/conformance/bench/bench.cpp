// Each benchmark runs whole processes in turns, and reports how they compare. docs/performance.md explains the figures.
#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>

#include "format/base/error.h"
#include "format/trace/trace_file.h"

namespace glidetrace {
namespace {

using Words = std::vector<std::string>;

struct Cost {
  double seconds;
  double cpu_seconds;
  double megabytes;  // the most that was resident, in the process or in a child of it
};

double seconds_of(timeval time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6; }

Cost run(const Words& command, const char* output = "/dev/null") {
  std::vector<char*> words;
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = posix_spawnp(&child, words[0], &streams, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  rusage usage{};
  if (status == 0) wait4(child, &status, 0, &usage);
  if (status != 0) throw Error("{} failed", fmt::join(command, " "));
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), static_cast<double>(usage.ru_maxrss) / 1024};
}

// These are in the working folder. The driver is a copy of our library, which then draws and does not record.
constexpr auto kDriver = "./driver.so", kTrace = "bench.gtrace", kReport = "report.txt";

Words recording(const char* driver, const std::string& work, int frames) {
  return {GLIDETRACE, "trace", "--force", "-o", kTrace, "--driver", driver, "--", TITLE, work, std::to_string(frames)};
}

Cost record(const std::string& work, int frames) { return run(recording(kDriver, work, frames)); }

Cost run_unrecorded(const std::string& work, int frames) {
  const Path library = LIBRARY;
  return run({"env", "LD_LIBRARY_PATH=" + library.parent_path().string(), "GLIDETRACE_SERVE=" + library.string(), TITLE,
              work, std::to_string(frames)});
}

double trace_size() { return static_cast<double>(std::filesystem::file_size(kTrace)); }

// What a title has measured of its own drawing.
struct Drawing {
  double triangles;
  double seconds;
};

Drawing run_timed(const Words& command) {
  run(command, kReport);
  Drawing drawing{};
  if (!(std::ifstream(kReport) >> drawing.triangles >> drawing.seconds))
    throw Error("{} printed no time", fmt::join(command, " "));
  return drawing;
}

void against_llvmpipe(benchmark::State& state, const std::string& work) {
  constexpr int kFrames = 100;
  while (state.KeepRunning()) {
    const Drawing captured = run_timed(recording(NULL_DRIVER, work, kFrames));
    const Drawing llvmpipe = run_timed({LLVMPIPE_TITLE, work, std::to_string(kFrames)});
    const double replay = run({GLIDETRACE, "replay", "--benchmark", kTrace}).seconds;
    state.SetIterationTime(replay);
    state.counters["replay_times_llvmpipe"] = llvmpipe.seconds / replay;
    state.counters["capture_share_of_llvmpipe"] = captured.seconds / llvmpipe.seconds;
    state.counters["capture_ns_a_triangle"] = 1e9 * captured.seconds / captured.triangles;
    state.counters["bytes_a_triangle"] = trace_size() / captured.triangles;
  }
}

// The same calls on the default board and on a Voodoo5, and there in 16 and in 32 bits.
void on_later_board(benchmark::State& state, const std::string& work) {
  constexpr auto kFrames = "100";
  const auto record_as = [&](const char* trace, const char* board, const std::string& scene) {
    run({GLIDETRACE, "trace", "--force", "-o", trace, "--board", board, "--", TITLE, scene, kFrames});
  };
  const auto replay = [](const char* trace) { return run({GLIDETRACE, "replay", "--benchmark", trace}).seconds; };
  record_as("old", "voodoo2", work);
  record_as("narrow", "voodoo5", work);
  record_as("wide", "voodoo5", work + "32");
  while (state.KeepRunning()) {
    const double old = replay("old");
    const double narrow = replay("narrow");
    const double wide = replay("wide");
    state.SetIterationTime(wide);
    state.counters["time_32_over_16_bits"] = wide / narrow;
    state.counters["time_voodoo5_over_voodoo2"] = narrow / old;
  }
}

// Both replay the same trace. Wine's services stay up meanwhile, as those of Windows would.
void under_wine(benchmark::State& state, const std::string& work) {
  run(recording(NULL_DRIVER, work, 500));
  run({UNDER_WINE, "start-wine"});
  while (state.KeepRunning()) {
    const double native = run({GLIDETRACE, "replay", "--benchmark", kTrace}).seconds;
    const double windows = run({UNDER_WINE, "replay", "--benchmark", kTrace}).seconds;
    state.SetIterationTime(windows);
    state.counters["replay_times_linux"] = native / windows;
  }
  run({UNDER_WINE, "stop-wine"});
}

// The glidetrace of another commit, by default the first release. Empty if it cannot be built.
std::string other_commit(benchmark::State& state) {
  const char* commit = std::getenv("GLIDETRACE_BENCH_COMMIT");
  std::string tool;
  try {
    run({BUILD_COMMIT, commit != nullptr ? commit : "6791fa9"}, kReport);
    std::getline(std::ifstream(kReport), tool);
  } catch (const Error& error) {
    state.SkipWithError(error.what());
  }
  return tool;
}

// It replays the same trace of the default board.
void against_commit(benchmark::State& state, const std::string& work) {
  const std::string baseline = other_commit(state);
  if (baseline.empty()) return;
  run({baseline, "trace", "--force", "-o", kTrace, "--", TITLE, work, "100"});
  while (state.KeepRunning()) {
    const double other = run({baseline, "replay", "--benchmark", kTrace}).seconds;
    const double own = run({GLIDETRACE, "replay", "--benchmark", kTrace}).seconds;
    state.SetIterationTime(own);
    state.counters["time_over_that_commit"] = own / other;
  }
}

// The time of all processors that recording adds, with a driver that does nothing.
void capture_of_a_shooter(benchmark::State& state) {
  constexpr int kFrames = 200;
  const std::string baseline = other_commit(state);
  if (baseline.empty()) return;
  const Words own = recording(NULL_DRIVER, "shooter", kFrames);
  Words other = own;
  other[0] = baseline;
  while (state.KeepRunning()) {
    const double alone =
        run({"env", std::string("LD_PRELOAD=") + NULL_DRIVER, "LD_LIBRARY_PATH=" + Path(LIBRARY).parent_path().string(),
             TITLE, "shooter", std::to_string(kFrames)})
            .cpu_seconds;
    const double then = run(other).cpu_seconds - alone;
    const double its_size = trace_size();
    const double now = run(own).cpu_seconds - alone;
    state.SetIterationTime(now);
    state.counters["cpu_ms_a_frame"] = 1000 * now / kFrames;
    state.counters["cpu_over_that_commit"] = now / then;
    state.counters["size_over_that_commit"] = trace_size() / its_size;
  }
}

// Questions about late frames of a long trace, as shares of a replay of it.
void seeking(benchmark::State& state) {
  run(recording(NULL_DRIVER, "world", 2000));
  const auto ask = [](Words question) {
    question.insert(question.begin(),
                    {"env", "XDG_CACHE_HOME=" + std::filesystem::absolute("cache").string(), GLIDETRACE});
    question.emplace_back(kTrace);
    return run(question).seconds;
  };
  while (state.KeepRunning()) {
    std::filesystem::remove_all("cache");
    const double first = ask({"dump-images", "--frames", "1999", "-o", "last"});
    const double later = ask({"history", "--frame", "1500", "--pixel", "320,400"});
    const double replay = ask({"replay", "--benchmark"});
    state.SetIterationTime(first);
    state.counters["first_question"] = first / replay;
    state.counters["later_question"] = later / replay;
  }
}

void replay_against_reference(benchmark::State& state) {
  constexpr int kFrames = 60;
  run({GLIDETRACE, "trace", "--force", "-o", kTrace, "--", TEMPLE, std::to_string(kFrames)});
  while (state.KeepRunning()) {
    const double reference = run({GLIDETRACE, "replay", "--benchmark", "--reference", kTrace}).seconds;
    const double alone = run({GLIDETRACE, "replay", "--benchmark", "--threads", "1", kTrace}).seconds;
    const double fast = run({GLIDETRACE, "replay", "--benchmark", kTrace}).seconds;
    state.SetIterationTime(fast);
    state.counters["frames_a_second"] = kFrames / fast;
    state.counters["times_reference"] = reference / fast;
    state.counters["times_one_thread"] = alone / fast;
  }
}

// One of IRIS GL or RRedline, which draws whether it is recorded or not. With no trigger it records nothing.
void other_example(benchmark::State& state, const char* program) {
  constexpr int kFrames = 120;
  const std::string frames = std::to_string(kFrames);
  while (state.KeepRunning()) {
    const Cost alone = run({"/usr/bin/env", "GLIDETRACE_TRIGGER=1", program, frames});
    const Cost recorded = run({GLIDETRACE, "trace", "--force", "-o", kTrace, "--", program, frames});
    const Cost replay = run({GLIDETRACE, "replay", "--benchmark", kTrace});
    state.SetIterationTime(replay.seconds);
    state.counters["frames_a_second"] = kFrames / replay.seconds;
    state.counters["replay_over_unrecorded"] = replay.seconds / alone.seconds;
    state.counters["time_over_unrecorded"] = recorded.seconds / alone.seconds;
    state.counters["cpu_over_unrecorded"] = recorded.cpu_seconds / alone.cpu_seconds;
    state.counters["bytes_a_frame"] = trace_size() / kFrames;
  }
}

void iris_example(benchmark::State& state) { other_example(state, ORRERY); }
void redline_example(benchmark::State& state) { other_example(state, FJORD); }

void dump_and_info(benchmark::State& state) {
  record("triangles", 400);
  const auto calls = static_cast<double>(TraceFile(kTrace).stored_index().value().end.calls);
  while (state.KeepRunning()) {
    const double dump = run({GLIDETRACE, "dump", kTrace}).seconds;
    state.SetIterationTime(dump);
    state.counters["calls_a_second"] = calls / dump;
    state.counters["info_share_of_dump"] = run({GLIDETRACE, "info", kTrace}).seconds / dump;
  }
}

void capture(benchmark::State& state, const std::string& work) {
  constexpr int kFrames = 200;
  record(work, 1);
  const double first_frame = trace_size();
  while (state.KeepRunning()) {
    const Cost alone = run_unrecorded(work, kFrames);
    const Cost recorded = record(work, kFrames);
    state.SetIterationTime(recorded.seconds);
    state.counters["frames_a_second"] = kFrames / recorded.seconds;
    state.counters["time_over_unrecorded"] = recorded.seconds / alone.seconds;
    state.counters["bytes_a_later_frame"] = (trace_size() - first_frame) / (kFrames - 1);
    state.counters["added_MB"] = recorded.megabytes - alone.megabytes;
  }
}

void ten_times_the_frames(benchmark::State& state, const std::string& work) {
  constexpr int kFrames = 100;
  while (state.KeepRunning()) {
    const Cost short_capture = record(work, kFrames);
    const Cost short_replay = run({GLIDETRACE, "replay", "--benchmark", kTrace});
    const Cost long_capture = record(work, 10 * kFrames);
    const Cost long_replay = run({GLIDETRACE, "replay", "--benchmark", kTrace});
    state.SetIterationTime(long_capture.seconds + long_replay.seconds);
    state.counters["capture_time"] = long_capture.seconds / short_capture.seconds;
    state.counters["capture_memory"] = long_capture.megabytes / short_capture.megabytes;
    state.counters["replay_time"] = long_replay.seconds / short_replay.seconds;
    state.counters["replay_memory"] = long_replay.megabytes / short_replay.megabytes;
    state.counters["replay_MB"] = long_replay.megabytes;
  }
}

void three_times(benchmark::internal::Benchmark* each) {
  each->UseManualTime()->Unit(benchmark::kMillisecond)->Iterations(1)->Repetitions(3)->DisplayAggregatesOnly();
}

// For ratios that are close to 1.
void nine_times(benchmark::internal::Benchmark* each) { each->Apply(three_times)->Repetitions(9); }

BENCHMARK_CAPTURE(against_llvmpipe, world, "world")->Apply(three_times);
BENCHMARK_CAPTURE(against_llvmpipe, tiny, "tiny")->Apply(three_times);
BENCHMARK_CAPTURE(on_later_board, world, "world")->Apply(nine_times);
BENCHMARK_CAPTURE(on_later_board, tiny, "tiny")->Apply(nine_times);
BENCHMARK_CAPTURE(against_commit, world, "world")->Apply(nine_times);
BENCHMARK_CAPTURE(against_commit, tiny, "tiny")->Apply(nine_times);
BENCHMARK_CAPTURE(under_wine, world, "world")->Apply(nine_times);
BENCHMARK_CAPTURE(under_wine, tiny, "tiny")->Apply(nine_times);
BENCHMARK(capture_of_a_shooter)->Apply(three_times);
BENCHMARK(seeking)->Apply(three_times);
BENCHMARK(replay_against_reference)->Apply(three_times);
BENCHMARK(iris_example)->Apply(three_times);
BENCHMARK(redline_example)->Apply(three_times);
BENCHMARK(dump_and_info)->Apply(three_times);
BENCHMARK_CAPTURE(capture, triangles, "triangles")->Apply(three_times);
BENCHMARK_CAPTURE(capture, textures, "textures")->Apply(three_times);
BENCHMARK_CAPTURE(capture, lfb, "lfb")->Apply(three_times);
BENCHMARK_CAPTURE(capture, spans, "spans")->Apply(three_times);
BENCHMARK_CAPTURE(ten_times_the_frames, triangles, "triangles")->Apply(three_times);
BENCHMARK_CAPTURE(ten_times_the_frames, lfb, "lfb")->Apply(three_times);

}  // namespace
}  // namespace glidetrace

int main(int count, char** words) {
  namespace fs = std::filesystem;
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  setenv("GLIDETRACE_WINDOW", "0", 1);
  try {
    const fs::path folder = fs::path(TITLE).parent_path() / "bench_files";
    fs::create_directories(folder);
    fs::current_path(folder);
    fs::copy_file(LIBRARY, glidetrace::kDriver, fs::copy_options::overwrite_existing);
    benchmark::RunSpecifiedBenchmarks();
    fs::remove_all(folder);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
