#include "interceptor/glide/software_device.h"

#include <cstdlib>
#include <fstream>

#include "backend/glide/calls/mipmap_manager.h"
#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/base/text.h"
#include "format/glide/texture_file.h"
#include "interceptor/glide/outputs.h"

namespace glidetrace {
namespace {

// The name is in the title's own encoding, which only the C library's narrow functions know.
Buffer read_title_file(const std::string& name) {
  std::ifstream file(name, std::ios::binary);
  if (!file) throw Error("it cannot be opened");
  constexpr size_t kPart = 256 * kKibibyte;
  Buffer content;
  while (file && content.size() < kMaxTextureFileBytes) {
    const size_t had = content.size();
    content.resize(had + kPart);
    file.read(reinterpret_cast<char*>(&content[had]), kPart);
    content.resize(had + static_cast<size_t>(file.gcount()));
  }
  return content;
}

}  // namespace

Outcome SoftwareDevice::run(const Call& call, const Slots& slots) {
  const DefaultFloatMode float_mode;
  if (call.signature->data_count > 0 && type_of(call.signature->parameters[0]) == Type::kText)
    return run_on_host(call, slots);
  if (function_of(call) == Function::grErrorSetCallback) callback_ = from_slot<ErrorCallback>(slots[0]);
  // The driver puts its own in place whenever it starts.
  if (function_of(call) == Function::grGlideInit && !gpu_.state().initialised) callback_ = nullptr;
  Answer answer = gpu_.execute(call);
  if (call.kind() == Kind::kTexture) follow_mipmap_pointers(call, slots);
  if (!gpu_.diagnostics().errors().empty()) errors_ = gpu_.diagnostics().errors();
  if (is_pointer_result(result_type(*call.signature))) return {pointer_result(call, answer), answer};
  answer.output = deliver_output(gpu_.state(), call, slots, answer.output);
  if (function_of(call) == Function::grGet && answer.output.empty()) answer.result = 0;
  return {answer.result, answer};
}

Outcome SoftwareDevice::run_on_host(const Call& call, const Slots& slots) {
  const Api api = gpu_.state().api;
  const std::string name(as_text(call.data[0]));
  Slot returned = 0;
  if (function_of(call) == Function::grGetProcAddress) {
    const Signature* signature = family(api).find(name);
    if (signature != nullptr && gpu_.state().board.offers(api, function_of(*signature)))
      returned = to_slot(entry_point(function_of(*signature)));
    if (returned == 0) gpu_.diagnostics().note_probe(name);
  } else if (function_of(call) == Function::grGetRegistryOrEnvironmentStringExt) {
    returned = to_slot(std::getenv(name.c_str()));
  } else {
    returned = read_texture_file(call, slots) ? 1 : 0;
  }
  collect_output(gpu_.state(), call, slots, returned, output_);
  return {returned, {returned != 0 ? 1U : 0U, output_}};
}

bool SoftwareDevice::read_texture_file(const Call& call, const Slots& slots) {
  const std::string name(as_text(call.data[0]));
  auto* info = from_slot<Gu3dfInfo*>(slots[1]);
  try {
    if (info == nullptr) throw Error("there is no Gu3dfInfo to fill");
    const Buffer content = read_title_file(name);
    const TextureFile file(content);
    const TextureShape& shape = file.shape();
    if (shape.needs_texfmt() && gpu_.state().api == Api::kGlide2)
      throw Error("Glide 2 has no texture of its size or format");
    if (function_of(call) == Function::gu3dfLoad) {
      if (info->data == nullptr) throw Error("the Gu3dfInfo has no memory for the texels");
      if (file.missing_bytes() > 0) {
        gpu_.diagnostics().warn("gu3dfLoad: {} is {} short; zeros stand for what it lacks", name,
                                counted(file.missing_bytes(), "byte"));
      }
      const Buffer table = file.table();
      const Buffer texels = file.texels();
      std::copy(table.begin(), table.end(), info->table.begin());
      std::copy(texels.begin(), texels.end(), info->data);
    }
    info->header = {shape.width(shape.large), shape.height(shape.large), shape.to_api(gpu_.state().api)};
    info->bytes_required = shape.host_bytes();
    return true;
  } catch (const Error& error) {
    gpu_.diagnostics().warn("{} fails on {}: {}", call.signature->name, name, error.what());
    return false;
  }
}

Slot SoftwareDevice::pointer_result(const Call& call, const Answer& answer) {
  if (answer.result == 0) return 0;
  if (result_type(*call.signature) == Type::kTextResult) return to_slot(lasting_text(as_text(answer.output)));
  if (result_type(*call.signature) == Type::kMipmapInfoResult) {
    GrMipMapInfo& info = mipmaps_[call.named("id")];
    info.head = load<GrMipMapInfo::Head>(answer.output.data());
    info.tail = load<GrMipMapInfo::Tail>(&answer.output[sizeof info.head]);
    return to_slot(&info);
  }
  // The title frees this.
  auto* texels = static_cast<std::byte*>(std::malloc(answer.output.size()));
  if (texels != nullptr) std::copy(answer.output.begin(), answer.output.end(), texels);
  return to_slot(texels);
}

void SoftwareDevice::follow_mipmap_pointers(const Call& call, const Slots& slots) {
  const bool whole = function_of(call) == Function::guTexDownloadMipMap;
  if (!whole && function_of(call) != Function::guTexDownloadMipMapLevel) return;
  const std::optional<MipmapFacts> mipmap = mipmap_facts(gpu_.state(), call.named("id"));
  if (mipmap && whole) mipmaps_[call.named("id")].data = from_slot<const std::byte*>(slots[1]);
  if (mipmap && !whole && slots[2] != 0 && call.named("lod") <= kUsualTop) {
    *from_slot<const std::byte**>(slots[2]) += mipmap->shape.level_bytes(static_cast<int>(call.named("lod")));
  }
}

std::optional<SoftwareDevice::Report> SoftwareDevice::take_error() {
  if (errors_.empty()) return std::nullopt;
  const Report report{callback_, lasting_text(errors_.front().message), errors_.front().fatal};
  errors_.erase(errors_.begin());
  return report;
}

}  // namespace glidetrace
