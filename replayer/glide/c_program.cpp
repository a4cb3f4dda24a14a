#include "replayer/glide/c_program.h"

#include <fmt/format.h>

#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/canvas.h"
#include "backend/glide/recreate.h"
#include "format/glide/extents.h"
#include "format/glide/pixel_runs.h"
#include "format/glide/symbols.h"
#include "format/limits.h"
#include "replayer/export/c_source.h"

namespace glidetrace {
namespace {

constexpr std::string_view kCPrelude = R"(#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#if defined(_WIN32) && !defined(_WIN64)
#define FX_CALL __stdcall
#else
#define FX_CALL
#endif

typedef struct { int32_t small_lod, large_lod, aspect, format; const void* data; } TexInfo;
typedef struct { int32_t size; unsigned char* pointer; uint32_t stride, mode, origin; } LfbInfo;
)";

constexpr std::string_view kCVertex2 =
    "typedef struct { float x, y, z, r, g, b, ooz, a, oow, sow0, tow0, oow0, sow1, tow1, oow1; } Vertex;\n";
constexpr std::string_view kCVertex3 =
    "typedef struct { float x, y, z, w, q, fog, r, g, b, a; uint32_t argb; float s0, t0, q0, s1, t1, q1, s2, t2, q2; } "
    "Vertex;\n";

constexpr std::string_view kCLfbWrite = R"(
/* Each run is x, y and a count, of 16 bits each, and then its pixels. */
static void lfb_write(int buffer, int mode, int origin, int pipeline, size_t pixel, const unsigned char* runs, size_t size) {
  LfbInfo lfb = {sizeof lfb};
  uint16_t run[3];
  size_t at = 0;
  if (!grLfbLock(1, buffer, mode, origin, pipeline, &lfb)) return;
  while (at + sizeof run <= size) {
    memcpy(run, runs + at, sizeof run);
    memcpy(lfb.pointer + run[1] * lfb.stride + run[0] * pixel, runs + at + sizeof run, run[2] * pixel);
    at += sizeof run + run[2] * pixel;
  }
  grLfbUnlock(1, buffer);
}
)";

std::string_view c_type(Type type) {
  return type == Type::kVoid     ? "void"
         : type == Type::kFloat  ? "float"
         : type == Type::kHandle ? "uintptr_t"
         : is_scalar(type)       ? "uint32_t"
                                 : "const void*";
}

std::string c_parameters(const Signature& signature) {
  std::vector<std::string_view> types;
  for (const Parameter& parameter : signature.parameters) types.push_back(c_type(type_of(parameter)));
  return types.empty() ? "void" : fmt::format("{}", fmt::join(types, ", "));
}

class CProgram {
 public:
  explicit CProgram(Api api) : api_(api) {}

  // `machine` is as the call left it.
  void add(const Call& call, const Machine& machine) {
    const Function function = function_of(call);
    const auto expand = [&](const Call& each) { add(each, machine); };
    if (call.kind() == Kind::kQuery || call.kind() == Kind::kUtility || call.kind() == Kind::kIgnored) return;
    if (function == Function::grGlideSetState) return recreate_state(machine, machine.state, expand);
    if (function == Function::grGlideSetVertexLayout) return recreate_layout(machine.state.layout, expand);
    // The program is for a later release than 2.11.
    if (function == Function::grSstOpen) return add_call(opening_call(api_, machine.window, false), machine);
    if (where_is(api_, function) == Where::kGlide211) return;
    // Each write takes a lock of its own, and the window stays open to be looked at.
    for (const Function skipped : {Function::grLfbLock, Function::grLfbUnlock, Function::grLfbReadRegion,
                                   Function::grSstWinClose, Function::grGlideShutdown, Function::grSelectContext}) {
      if (function == skipped) return;
    }
    if (function == Function::carryOver) return comment("Here a strip, or colours, of the frame before would go on.");
    if (function == Function::lfbWrite) return add_lfb_write(call, machine);
    if (call.kind() == Kind::kDraw && call.vertices.count == 0) return;
    add_call(call, machine);
  }

  void comment(std::string_view text) { source_.comment(text); }

  std::string text(uint64_t frame) {
    use(*find_signature(api_, Function::grGlideShutdown));
    return fmt::format(
        "/* Frame {} of a {} trace, written by glidetrace. It draws the frame and waits for Enter.\n"
        "   Build it with: cc FILE.c -l{} */\n{}{}\n{}",
        frame, family(api_).name, api_ == Api::kGlide2 ? "glide2x" : "glide3", kCPrelude,
        api_ == Api::kGlide2 ? kCVertex2 : kCVertex3,
        source_.text(writes_lfb_ ? kCLfbWrite : "", "grGlideShutdown();"));
  }

 private:
  // Declares the function, and returns what to call it by.
  std::string use(const Signature& signature) {
    if (!is_extension(where_is(api_, function_of(signature))) &&
        function_of(signature) != Function::grTexDownloadTableExt) {
      source_.declare(
          fmt::format("{} FX_CALL {}({});", c_type(result_type(signature)), signature.name, c_parameters(signature)));
      return std::string(signature.name);
    }
    source_.declare("void (*FX_CALL grGetProcAddress(const char*))(void);");
    return fmt::format("if (grGetProcAddress(\"{0}\")) ((void (FX_CALL*)({1}))grGetProcAddress(\"{0}\"))",
                       signature.name, c_parameters(signature));
  }

  std::string scalar(Type type, uint32_t word) {
    if (std::string name = source_.symbol(symbol_name(api_, type, word), word); !name.empty()) return name;
    if (type == Type::kFloat) return c_float(std::bit_cast<float>(word));
    if (type == Type::kHandle) return "0";
    return type == Type::kHex || type == Type::kColor ? fmt::format("{:#x}", word)
                                                      : std::to_string(static_cast<int32_t>(word));
  }

  std::string vertex(const Vertices& vertices, size_t index) const {
    std::vector<std::string> fields;
    vertices.fields.for_each([&](Field field) {
      if (api_ == Api::kGlide2 && (!kGrVertex.fields.has(field) || field >= Field::kS2)) return;
      fields.push_back(fmt::format(".{} = {}", family(api_).field(field).name,
                                   field == Field::kPackedArgb ? fmt::format("{:#x}", vertices.bits(index, field))
                                                               : c_float(vertices.value(index, field))));
    });
    return fmt::format("{{{}}}", fmt::join(fields, ", "));
  }

  std::string vertex_argument(const Call& call, Type type, size_t& next) const {
    if (type == Type::kVertex)
      return "&(Vertex)" + vertex(call.vertices, std::min<size_t>(next++, call.vertices.count - 1));
    std::vector<std::string> items;
    items.reserve(call.vertices.count);
    for (size_t i = 0; i < call.vertices.count; ++i) {
      items.push_back(type == Type::kIndexList
                          ? std::to_string(i)
                          : (type == Type::kVertexPointers ? "&(Vertex)" : "") + vertex(call.vertices, i));
    }
    return fmt::format("({}[]){{{}}}",
                       type == Type::kIndexList        ? "int"
                       : type == Type::kVertexPointers ? "Vertex*"
                                                       : "Vertex",
                       fmt::join(items, type == Type::kIndexList ? ", " : ",\n    "));
  }

  std::string data_argument(const Call& call, const Machine& machine, Type type, Bytes bytes) {
    const Extent extent = extent_of(api_, call, type, size_facts(machine, call));
    if (bytes.empty() && (type == Type::kVideoTiming || type == Type::kMipmapNcc)) return "NULL";
    const std::string name = source_.array(
        bytes, extent.offset, static_cast<size_t>(std::min<uint64_t>(extent.offset + extent.size(), kMaxDataBytes)));
    return type == Type::kMipmapCursor ? fmt::format("&(const void*){{{}}}", name) : name;
  }

  // Vertices and pixels lie as this program has them, not as the title did.
  std::optional<std::string> own_argument(const Call& call, std::string_view name) const {
    if (name == "count" && call.kind() == Kind::kDraw) return std::to_string(call.vertices.count);
    if (name == "stride" && call.kind() == Kind::kDraw) return "sizeof(Vertex)";
    if (name == "stride") return std::to_string(extent_of(api_, call, Type::kRegionPixels).row_bytes);
    if (name != "offset" || function_of(call) != Function::grVertexLayout) return std::nullopt;
    for (const ParameterFields& each : kVertexParameters) {
      if (uint32_t(each.parameter) == call.arguments[0])
        return fmt::format("offsetof(Vertex, {})", family(api_).field(each.first).name);
    }
    return "0";
  }

  void add_call(const Call& call, const Machine& machine) {
    std::vector<std::string> arguments;
    size_t word = 0;
    size_t datum = 0;
    size_t next_vertex = 0;
    for (const Parameter& parameter : call.signature->parameters) {
      const Type type = type_of(parameter);
      if (is_scalar(type)) {
        arguments.push_back(own_argument(call, parameter.name).value_or(scalar(type, call.arguments[word++])));
      } else if (is_vertices(type)) {
        arguments.push_back(vertex_argument(call, type, next_vertex));
      } else if (is_tex_info(type)) {
        std::string info;
        for (const Type field : {Type::kLod, Type::kLod, Type::kAspect, Type::kTexFormat})
          info += scalar(field, call.arguments[word++]) + ", ";
        arguments.push_back(
            fmt::format("&(TexInfo){{{}{}}}", info,
                        is_data(type) ? data_argument(call, machine, type, call.data[datum++]) : "NULL"));
      } else {
        arguments.push_back(data_argument(call, machine, type, call.data[datum++]));
      }
    }
    source_.add(fmt::format("{}({});", use(*call.signature), fmt::join(arguments, ", ")));
  }

  void add_lfb_write(const Call& call, const Machine& machine) {
    writes_lfb_ = true;
    for (const Function needed : {Function::grLfbLock, Function::grLfbUnlock}) use(*find_signature(api_, needed));
    const size_t pixel = pixel_size(static_cast<LfbMode>(call.named("mode")));
    Buffer runs;
    for_each_run(call.data[0], pixel, [&](PixelRun run, Bytes pixels) {
      const Size size = buffer_size(machine, static_cast<BufferName>(call.named("buffer")));
      if (run.x >= size.width || run.y >= size.height) return;
      run.count = std::min(run.count, static_cast<uint16_t>(size.width - run.x));
      append_value(runs, run);
      append(runs, pixels.first(run.count * pixel));
    });
    source_.add(fmt::format(
        "lfb_write({}, {}, {}, {}, {}, (unsigned char*){}, {});", scalar(Type::kBuffer, call.named("buffer")),
        scalar(Type::kLfbWriteMode, call.named("mode")), scalar(Type::kOrigin, call.named("origin")),
        call.named("pipeline"), pixel, source_.array(runs), runs.size()));
  }

  Api api_;
  CSource source_;
  bool writes_lfb_ = false;
};

}  // namespace

std::string write_c_program(const Header& header, uint64_t frame, const CallSource& calls) {
  const std::unique_ptr<Gpu> gpu = make_gpu(header, kNoDrawing);
  gpu->diagnostics().keep_out_of_log();
  CProgram program(header.api);
  bool has_begun = false;
  calls([&](const Call& call) {
    if (!call.synthetic && !std::exchange(has_begun, true)) program.comment("The frame itself.");
    gpu->execute(call);
    program.add(call, machine_of(gpu->state()));
  });
  return program.text(frame);
}

}  // namespace glidetrace
