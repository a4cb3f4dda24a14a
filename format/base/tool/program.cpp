#include "format/base/tool/program.h"

#include "format/base/error.h"
#include "format/base/file.h"

namespace glidetrace {

Program::Program(std::vector<std::string> command) : launch_{std::move(command)} {
  find();
  kind_ = binary_kind(file_);
  if (kind_ == BinaryKind::kOther && lower_case(to_utf8(file_.extension())) == ".exe") {
    throw Error("{} is no 32- or 64-bit Windows program; record a DOS program by recording DOSBox-X",
                launch_.command[0]);
  }
  check_means();
}

Program::~Program() {
  std::error_code error;
  if (driver_folder_) std::filesystem::remove_all(*driver_folder_, error);
}

bool Program::names_glide() const {
  constexpr size_t kMaxSearchedBytes = 64 * kMebibyte;
  const std::string content = lower_case(as_text(read_file(file_, kMaxSearchedBytes)));
  const auto has = [&](std::string_view name) { return content.find(name) != std::string::npos; };
  return is_windows(kind_) ? has("glide.dll") || has("glide2x") || has("glide3x") : has("libglide");
}

std::vector<std::string> Program::reasons_for_silence() const {
  std::vector<std::string> reasons = {"it ended before it started to draw, or is set to use another renderer",
                                      "it has another program start the game, such as a Steam that was running before"};
  add_own_reasons(reasons);
  return reasons;
}

}  // namespace glidetrace
