// FUZZ_TARGET=NAME fuzzer [libFuzzer's options] CORPUS. With FUZZ_SEEDS=FOLDER it first writes its seeds there.
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <map>

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/log.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

const Target* chosen = nullptr;

void choose_target() {
  for (const Target* each : {&kFileTarget, &kMessagesTarget, &kPoolTarget, &kCallsTarget, &kFramesTarget, &kWordsTarget,
                             &kTextureFileTarget, &kCallSetTarget, &kIniTarget, &kEventsTarget, &kMapsTarget,
                             &kPicturesTarget, &kBlocksTarget, &kSymbolsTarget, &kCacheTarget}) {
    if (each->name == environment_variable("FUZZ_TARGET")) chosen = each;
  }
  require(chosen != nullptr, "FUZZ_TARGET names a target");
  log::set_threshold(log::Level::kError);
  const std::optional<std::string> folder = environment_variable("FUZZ_SEEDS");
  int number = 0;
  for (const Buffer& seed : folder ? chosen->seeds() : std::vector<Buffer>())
    std::ofstream(fmt::format("{}/seed{}", *folder, number++), std::ios::binary) << as_text(seed);
}

}  // namespace

CallText& call_text_for(Api api) {
  static std::map<Api, CallText> all;
  return all.try_emplace(api, api, false).first->second;
}

Path scratch_file(Bytes content) {
  static const int file = memfd_create("fuzz", 0);
  require(ftruncate(file, 0) == 0 && pwrite(file, content.data(), content.size(), 0) == std::ssize(content),
          "a file can be written");
  return fmt::format("/proc/self/fd/{}", file);
}

}  // namespace glidetrace::fuzz

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
  glidetrace::fuzz::choose_target();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  glidetrace::fuzz::chosen->run(std::as_bytes(std::span(data, size)));
  return 0;
}
