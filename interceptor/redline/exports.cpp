// The functions of verite.dll and libverite.so.
#include "format/limits.h"
#include "interceptor/redline/redline_session.h"

namespace glidetrace::redline {
namespace {

using Library = RedlineSession;

// A function that has a result gives 0 if it fails, and any other gives its status.
template <class Work>
auto serve(Origin origin, const Work& work) {
  using Result = std::invoke_result_t<Work, Library&>;
  if constexpr (std::is_void_v<Result>) {
    return v_error(Library::take(origin, std::cref(work)));
  } else {
    Result result{};
    Library::take(origin, [&](Library& library) { result = work(library); });
    return result;
  }
}

// The expression has `library`.
#define SERVE(...) serve(GLIDETRACE_ORIGIN, [&]([[maybe_unused]] Library& library) { return __VA_ARGS__; })
#define SERVE_STEPS(...) SERVE(void((__VA_ARGS__)))

v_error copy_name(Type type, int value, char* text, int size) {
  const std::string_view name = spelling(type, uint32_t(value));
  if (name.empty() || text == nullptr || size <= 0) return V_PARAM_ERROR;
  text[name.copy(text, size_t(size - 1))] = 0;
  return V_SUCCESS;
}

template <class T, class Value>
void give(T* to, Value value) {
  if (to != nullptr) *to = static_cast<T>(value);
}

// The first is number 1, and 0 is taken for it too.
void require_board(v_u32 number) { require(number <= 1, Status::kNoSuchBoard); }

v_verite_info info_of(const Board& board) {
  return {.veriteID = board.chip == Chip::kV1000 ? kV1000Device : kV2000Device,
          .memSize = board.memory_bytes,
          .busMaster = 1,
          .vgaDevice = 1};
}

MemoryObject new_locked_memory(v_u32 bytes) {
  require(bytes > 0);
  auto own = std::make_shared<std::vector<uint32_t>>(bytes / 4 + 1);
  return {own->data(), bytes, true, own};
}

CommandBuffer new_buffer(int dma_entries, int words) {
  require(dma_entries >= 0 && words > 0 && size_t(words) <= kMaxSegmentBytes / 4);
  return {size_t(words), size_t(dma_entries)};
}

v_u32* add_words(Origin origin, v_cmdbuffer* buffer, v_u32 count, v_u32 dma_entries) {
  v_u32* words = nullptr;
  const auto add = [&](Library& library, CommandBuffer& own) {
    words = own.add_words(count, Library::is_for_helper(), library.shared_caller());
  };
  Library::take_with_room(origin, buffer, count, dma_entries, std::cref(add));
  return words;
}

void reset(Library& library, CommandBuffer& buffer) {
  if (buffer.word_count() > 0) library.perform(make_call(Function::V_ResetCmdBuffer, {buffer.word_count()}));
  buffer.reset();
}

void create_group(Library& library, v_buffer_group* handle, v_u32* bytes, const Group& group) {
  v_buffer_group& made = required(handle);
  made = library.video().create(group);
  give(bytes, library.video().bytes_of(made));
}

void set_display_type(Library& library, v_u32 type) {
  require(library.board().is_started && !spelling(Type::kDisplayType, type).empty());
  library.perform(make_call(Function::V_SetDisplayType, {type}));
}

void set_display_linebytes(Library& library, v_u32 linebytes) {
  require(library.board().display.type == DisplayType::kFullScreen, Status::kFullScreenOnly);
  require(linebytes >= 2 * uint32_t(library.board().display.size.width));
  library.perform(make_call(Function::V_SetDisplayLinebytes, {linebytes}));
}

void refuse_device_context(Library& library) {
  library.warn("V_GetBufferDC fails: GDI cannot draw on the software Verite");
  require(false, Status::kNoDeviceContext);
}

Rect area_at(v_u32 x, v_u32 y, v_u32 width, v_u32 height) {
  require(std::max({x, y, width, height}) <= INT32_MAX / 2);
  return {int(x), int(y), int(x + width), int(y + height)};
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

void glidetrace_speak_for(CallFrame* frame) { Library::speak_for(*frame); }
void glidetrace_note_failure(v_routine routine, v_error error) {
  Library::take({Routine(routine), GLIDETRACE_OWN_FRAME},
                [&](Library& library) { library.note_failure(Routine(routine), Status(error)); });
}

v_error V_RegisterErrorHandler(v_error_handler handler) { return SERVE_STEPS(library.errors.handler = handler); }
v_error_handler V_GetErrorHandler() { return SERVE(library.errors.handler); }
v_error V_GetLastError(v_routine* routine, v_error* error, int* detail) {
  return SERVE(give(routine, library.errors.routine), give(error, library.errors.error), give(detail, 0));
}
v_error V_GetFunctionName(v_routine routine, char* text, int size) {
  return copy_name(Type::kRoutine, routine, text, size);
}
v_error V_GetErrorText(v_error error, char* text, int size) { return copy_name(Type::kStatus, error, text, size); }

v_error V_EnumVeriteBoards(HWND /*window*/, v_u32 board, v_verite_info* info) {
  return SERVE_STEPS(require_board(board), required(info) = info_of(library.kind_of_board()));
}
v_error V_CreateVerite(v_u32 board, HWND window, v_handle* verite, const char* /*microcode_file*/) {
  return SERVE(require_board(board), require(verite != nullptr), give(verite, library.open(to_slot(window))));
}
v_error V_DestroyVerite(v_handle /*verite*/) { return SERVE(library.close()); }
v_u32 V_GetUseDMA(v_handle /*verite*/) { return 1; }
void V_SetUserPrivate(v_handle /*verite*/, v_u32 value) { SERVE_STEPS(library.user_private = value); }
v_u32 V_GetUserPrivate(v_handle /*verite*/) { return SERVE(library.user_private); }
// Commands have run by the time that their issue returns, so there is nothing to wait for.
v_error V_RegisterSyncCmd(v_handle /*verite*/, v_u32 /*command*/) { return V_SUCCESS; }

v_error V_SetDisplayType(v_handle /*verite*/, v_u32 type) { return SERVE(set_display_type(library, type)); }
v_u32 V_GetDisplayType(v_handle /*verite*/) { return SERVE(v_u32(library.board().display.type)); }
v_error V_SetDisplayMode(v_handle /*verite*/, v_u32 width, v_u32 height, v_u32 bpp, v_u32 refresh_rate) {
  return SERVE(library.video().set_mode(width, height, bpp, refresh_rate));
}
v_error V_SetDisplayLinebytes(v_handle /*verite*/, v_u32 linebytes) {
  return SERVE(set_display_linebytes(library, linebytes));
}

v_memory V_AllocLockedMem(v_handle /*verite*/, v_u32 bytes) {
  return SERVE(library.memories.add(new_locked_memory(bytes)));
}
v_error V_FreeLockedMem(v_handle /*verite*/, v_memory memory) { return SERVE(library.memories.remove(memory)); }
v_memory V_AllocMemoryObject(v_handle /*verite*/, v_u32* address, v_u32 bytes) {
  return SERVE(library.memories.add({address, address != nullptr ? bytes : 0}));
}
v_error V_SetMemoryObject(v_memory memory, v_u32* address, v_u32 bytes) {
  return SERVE_STEPS(library.memories[memory].address = address,
                     library.memories[memory].size = address != nullptr ? bytes : 0);
}
void V_FreeMemoryObject(v_handle /*verite*/, v_memory memory) { SERVE(library.memories.remove(memory)); }
v_u32* V_GetMemoryObjectAddress(v_memory memory) { return SERVE(library.memories[memory].address); }
v_u32 V_GetMemoryObjectSize(v_memory memory) { return SERVE(library.memories[memory].size); }
v_u32 V_GetMemoryObjectStatus(v_memory memory) {
  return SERVE(v_u32(library.memories[memory].is_locked ? V_PAGES_LOCKED : V_PAGES_UNLOCKED));
}
v_error V_LockPages(v_handle /*verite*/, v_memory memory) {
  return SERVE_STEPS(library.memories[memory].is_locked = true);
}
v_error V_UnlockPages(v_handle /*verite*/, v_memory memory) {
  return SERVE_STEPS(library.memories[memory].is_locked = false);
}

v_cmdbuffer V_CreateCmdBuffer(v_handle /*verite*/, int dma_entries, int words) {
  return SERVE(library.buffers.add(new_buffer(dma_entries, words)));
}
v_error V_DestroyCmdBuffer(v_cmdbuffer buffer) { return SERVE(library.buffers.remove(buffer)); }
void V_SetCmdBufferCallBack(v_cmdbuffer buffer, v_cmdbuffer_callback callback) {
  SERVE_STEPS(library.buffers[buffer].callback = callback);
}
v_cmdbuffer_callback V_GetCmdBufferCallBack(v_cmdbuffer buffer) { return SERVE(library.buffers[buffer].callback); }
v_handle V_GetCmdBufferHandle(v_cmdbuffer buffer) { return SERVE(library.buffers[buffer], board_handle()); }
v_error V_GetCmdBufferFreeSpace(v_cmdbuffer buffer, v_u32* words, v_u32* dma_entries) {
  return SERVE(give(words, library.buffers[buffer].free_words()),
               give(dma_entries, library.buffers[buffer].free_dma_entries()));
}
v_u32* V_AddToCmdList(v_cmdbuffer* buffer, v_u32 words) { return add_words(GLIDETRACE_ORIGIN, buffer, words, 0); }
v_u32* V_AddToCmdAndDMAList(v_cmdbuffer* buffer, v_u32 words, v_u32 dma_entries) {
  return add_words(GLIDETRACE_ORIGIN, buffer, words, dma_entries);
}
// A port reorders bytes for a chip of the other order. Ours has the title's, so it takes all data as it is.
v_error V_AddToDMAList(v_cmdbuffer* buffer, v_u32 /*port*/, v_memory memory, v_u32* address, v_u32 words) {
  return v_error(Library::take_with_room(GLIDETRACE_ORIGIN, buffer, 0, 1, [&](Library& library, CommandBuffer& own) {
    own.add_memory(library.memories[memory], address, words, library.shared_caller());
  }));
}
v_u32 V_GetDMAEntries(v_memory /*memory*/, v_u32* /*address*/, v_u32 /*words*/) { return 1; }
v_error V_IssueCmdBuffer(v_handle /*verite*/, v_cmdbuffer buffer) {
  return SERVE(library.issue(Function::V_IssueCmdBuffer, buffer));
}
v_error V_IssueCmdBufferAsync(v_handle /*verite*/, v_cmdbuffer buffer) {
  return SERVE(library.issue(Function::V_IssueCmdBufferAsync, buffer));
}
v_u32 V_QueryCmdBuffer(v_handle /*verite*/, v_cmdbuffer buffer) {
  return SERVE(library.buffers[buffer], v_u32{V_CMDBUFFER_AVAIL});
}
void V_ResetCmdBuffer(v_cmdbuffer buffer) { SERVE(reset(library, library.buffers[buffer])); }

v_u32 V_Stride(v_handle /*verite*/, v_u32 linebytes) { return stride_for(linebytes); }
v_u32 V_Linebytes(v_handle /*verite*/, v_u32 stride) { return stride; }
v_error V_CreateBufferGroup(v_handle /*verite*/, v_buffer_group* group, v_u32* bytes, v_u32 mask, v_u32 buffers,
                            v_u32 format, v_u32 width, v_u32 height) {
  return SERVE(create_group(library, group, bytes, {mask, buffers, Format{format}, width, height}));
}
v_error V_PointBufferGroup(v_handle /*verite*/, v_buffer_group* group, v_u32* bytes, v_u32 mask, v_u32 buffers,
                           v_u32 format, v_u32 width, v_u32 height, v_foreignAddress address) {
  return SERVE(create_group(library, group, bytes, {mask, buffers, Format{format}, width, height, address, true}));
}
v_error V_DestroyBufferGroup(v_handle /*verite*/, v_buffer_group group) {
  return SERVE(library.video().destroy(group));
}
v_u32 V_GetNumBuffers(v_buffer_group group) { return SERVE(library.video().group(group).count); }
v_u32 V_GetBufferMask(v_buffer_group group) { return SERVE(library.video().group(group).mask); }
v_foreignAddress V_GetBufferAddress(v_buffer_group group, v_u32 buffer) {
  return SERVE(library.video().buffer(group, buffer).base);
}
v_u32 V_GetBufferLinebytes(v_buffer_group group, v_u32 buffer) {
  return SERVE(library.video().buffer(group, buffer).stride);
}
v_u32 V_GetBufferStride(v_buffer_group group, v_u32 buffer) {
  return SERVE(library.video().buffer(group, buffer).stride);
}
v_error V_SwapBuffers(v_buffer_group group, v_u32 one, v_u32 other) {
  return SERVE(library.video().swap_buffers(group, one, other));
}
// No other program shares the board, so no buffer is ever lost.
v_u32 V_IsBufferLost(v_handle /*verite*/, v_buffer_group /*group*/, v_u32 /*buffer*/) { return 0; }
v_error V_RestoreBuffer(v_handle /*verite*/, v_buffer_group group, v_u32 buffer) {
  return SERVE_STEPS(library.video().buffer(group, buffer));
}
void* V_LockBuffer(v_handle /*verite*/, v_buffer_group group, v_u32 buffer) {
  return SERVE(library.video().lock(group, buffer));
}
v_error V_UnlockBuffer(v_handle /*verite*/, v_buffer_group group, v_u32 buffer) {
  return SERVE(library.video().unlock(group, buffer));
}
v_error V_GetBoardAddress(v_handle /*verite*/, v_u32* locked, v_foreignAddress* address) {
  return SERVE_STEPS(required(address) = library.video().address_of(locked));
}
v_error V_ReadBuffer(v_handle /*verite*/, v_buffer_group group, v_u32 buffer, v_u32 x, v_u32 y, v_u32 width,
                     v_u32 height, v_u32 linebytes, v_u32* data) {
  return SERVE(library.video().read(library.video().buffer(group, buffer), area_at(x, y, width, height), linebytes,
                                    reinterpret_cast<std::byte*>(data)));
}
v_error V_BltDisplayBuffer(v_handle /*verite*/, v_buffer_group to, v_u32 to_buffer, v_rect* to_rect,
                           v_buffer_group from, v_u32 from_buffer, v_rect* from_rect) {
  return SERVE(library.video().blt(library.video().buffer(to, to_buffer), to_rect,
                                   library.video().buffer(from, from_buffer), from_rect));
}
v_error V_GetBufferDC(v_buffer_group /*group*/, v_u32 /*buffer*/, HDC* /*context*/) {
  return SERVE(refuse_device_context(library));
}
v_error V_ReleaseBufferDC(v_buffer_group /*group*/, v_u32 /*buffer*/, HDC /*context*/) { return SERVE(require(false)); }

}  // extern "C"
#pragma GCC visibility pop

}  // namespace glidetrace::redline
