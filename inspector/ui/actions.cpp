#include "inspector/ui/actions.h"

#include <GLFW/glfw3.h>
#include <fmt/core.h>

namespace glidetrace::inspector {
namespace {

constexpr int kCtrl = GLFW_MOD_CONTROL, kShift = GLFW_MOD_SHIFT, kAlt = GLFW_MOD_ALT;

constexpr auto kFileMenu = std::to_array<Shortcut>({
    {Action::kOpen, "Open...", "Ctrl+O", {GLFW_KEY_O, kCtrl}},
    {Action::kRecord, "Record...", "Ctrl+N", {GLFW_KEY_N, kCtrl}},
    {Action::kCompareWith, "Compare with...", "Ctrl+Shift+O", {GLFW_KEY_O, kCtrl | kShift}},
    {Action::kLoadSymbols, "Load symbols...", "Ctrl+L", {GLFW_KEY_L, kCtrl}},
    {Action::kReload, "Reload", "Ctrl+R", {GLFW_KEY_R, kCtrl}},
    {Action::kClose, "Close", "Ctrl+W", {GLFW_KEY_W, kCtrl}},
    {Action::kSavePicture, "Save picture...", "Ctrl+S", {GLFW_KEY_S, kCtrl}},
    {Action::kSaveEdits, "Save an edited trace...", "Ctrl+Shift+S", {GLFW_KEY_S, kCtrl | kShift}},
    {Action::kTrim, "Trim...", "Ctrl+T", {GLFW_KEY_T, kCtrl}},
    {Action::kMinimize, "Minimize...", "Ctrl+M", {GLFW_KEY_M, kCtrl}},
    {Action::kExportTextures, "Export textures...", "Ctrl+Shift+T", {GLFW_KEY_T, kCtrl | kShift}},
    {Action::kExportGltf, "Export glTF...", "Ctrl+Shift+G", {GLFW_KEY_G, kCtrl | kShift}},
    {Action::kExportProgram, "Export a C program...", "Ctrl+Shift+P", {GLFW_KEY_P, kCtrl | kShift}},
    {Action::kQuit, "Quit", "Ctrl+Q", {GLFW_KEY_Q, kCtrl}},
});

constexpr auto kGoMenu = std::to_array<Shortcut>({
    {Action::kPlay, "Play or pause", "Space", {GLFW_KEY_SPACE}},
    {Action::kPreviousFrame, "Previous frame", "Left", {GLFW_KEY_LEFT}},
    {Action::kNextFrame, "Next frame", "Right", {GLFW_KEY_RIGHT}},
    {Action::kFirstFrame, "First frame", "Home", {GLFW_KEY_HOME}},
    {Action::kLastFrame, "Last frame", "End", {GLFW_KEY_END}},
    {Action::kPreviousCall, "Previous row", "Up", {GLFW_KEY_UP}},
    {Action::kNextCall, "Next row", "Down", {GLFW_KEY_DOWN}},
    {Action::kPreviousDraw, "Previous draw", "Page Up", {GLFW_KEY_PAGE_UP}},
    {Action::kNextDraw, "Next draw", "Page Down", {GLFW_KEY_PAGE_DOWN}},
    {Action::kLastCall, "Last call", "Ctrl+End", {GLFW_KEY_END, kCtrl}},
    {Action::kBack, "Back", "Alt+Left", {GLFW_KEY_LEFT, kAlt}},
    {Action::kForward, "Forward", "Alt+Right", {GLFW_KEY_RIGHT, kAlt}},
    {Action::kGoToCall, "Go to call", "Ctrl+G", {GLFW_KEY_G, kCtrl}},
    {Action::kGoToPixel, "Go to pixel...", "Ctrl+P", {GLFW_KEY_P, kCtrl}},
    {Action::kSearch, "Search", "Ctrl+F", {GLFW_KEY_F, kCtrl}},
    {Action::kNextBookmark, "Next bookmark", "N", {GLFW_KEY_N}},
    {Action::kEarlierEvent, "Earlier in the pixel's history", "Shift+H", {GLFW_KEY_H, kShift}},
    {Action::kLaterEvent, "Later in the pixel's history", "H", {GLFW_KEY_H}},
    {Action::kShowTexel, "Texel of the pixel's event", "T", {GLFW_KEY_T}},
    {Action::kFirstDifference, "First difference", "J", {GLFW_KEY_J}},
    {Action::kCancel, "Cancel", "Escape", {GLFW_KEY_ESCAPE}},
});

constexpr auto kSelectionMenu = std::to_array<Shortcut>({
    {Action::kFold, "Open or fold the draw", "Enter", {GLFW_KEY_ENTER}},
    {Action::kBookmark, "Bookmark", "B", {GLFW_KEY_B}},
    {Action::kToggleDraw, "Switch the draw off or on", "D", {GLFW_KEY_D}},
    {Action::kChangeCall, "Change a value of the call...", "E", {GLFW_KEY_E}},
    {Action::kUndoEdits, "Undo all edits", "Shift+D", {GLFW_KEY_D, kShift}},
    {Action::kOnlyThisCaller, "Only this caller, or all", "K", {GLFW_KEY_K}},
    {Action::kCopy, "Copy the calls", "Ctrl+C", {GLFW_KEY_C, kCtrl}},
    {Action::kCopyHistory, "Copy the pixel's history", "Ctrl+Shift+C", {GLFW_KEY_C, kCtrl | kShift}},
    {Action::kPixelLeft, "Pixel to the left", "Shift+Left", {GLFW_KEY_LEFT, kShift}},
    {Action::kPixelRight, "Pixel to the right", "Shift+Right", {GLFW_KEY_RIGHT, kShift}},
    {Action::kPixelUp, "Pixel above", "Shift+Up", {GLFW_KEY_UP, kShift}},
    {Action::kPixelDown, "Pixel below", "Shift+Down", {GLFW_KEY_DOWN, kShift}},
});

constexpr auto kPictureMenu = std::to_array<Shortcut>({
    {Action::kShowDrawn, "Buffer being drawn to", "1", {GLFW_KEY_1}},
    {Action::kShowFinished, "Finished frame", "2", {GLFW_KEY_2}},
    {Action::kShowFront, "Front buffer", "3", {GLFW_KEY_3}},
    {Action::kShowBack, "Back buffer", "4", {GLFW_KEY_4}},
    {Action::kShowDepth, "Depth buffer", "5", {GLFW_KEY_5}},
    {Action::kShowAlpha, "Alpha buffer", "6", {GLFW_KEY_6}},
    {Action::kShowStencil, "Stencil buffer", "7", {GLFW_KEY_7}},
    {Action::kNextOverlay, "Next overlay", "O", {GLFW_KEY_O}},
    {Action::kSwapSides, "Swap sides A and B", "X", {GLFW_KEY_X}},
    {Action::kNextComparedView, "Next view of the two sides", "C", {GLFW_KEY_C}},
    {Action::kAutoRange, "Stretch the colours, or stop", "A", {GLFW_KEY_A}},
    {Action::kFit, "Fit", "F", {GLFW_KEY_F}},
    {Action::kZoomIn, "Zoom in", "+", {GLFW_KEY_EQUAL}},
    {Action::kZoomOut, "Zoom out", "-", {GLFW_KEY_MINUS}},
});

constexpr auto kWindowMenu = std::to_array<Shortcut>({
    {Action::kFrameBufferTab, "Frame buffer", "F2", {GLFW_KEY_F2}},
    {Action::kTexturesTab, "Textures", "F3", {GLFW_KEY_F3}},
    {Action::kGeometryTab, "Geometry", "F4", {GLFW_KEY_F4}},
    {Action::kCompareTab, "Compare", "F5", {GLFW_KEY_F5}},
    {Action::kStateTab, "State", "F6", {GLFW_KEY_F6}},
    {Action::kHistoryTab, "Pixel history", "F7", {GLFW_KEY_F7}},
    {Action::kVerticesTab, "Vertices", "F8", {GLFW_KEY_F8}},
    {Action::kLintTab, "Lint", "F9", {GLFW_KEY_F9}},
    {Action::kWhatIfTab, "What if", "F10", {GLFW_KEY_F10}},
    {Action::kCallersTab, "Callers", "F12", {GLFW_KEY_F12}},
    {Action::kToggleTimeline, "Hide or show the timeline", "Ctrl+1", {GLFW_KEY_1, kCtrl}},
    {Action::kToggleEvents, "Hide or show the calls", "Ctrl+2", {GLFW_KEY_2, kCtrl}},
    {Action::kToggleDetails, "Hide or show state and history", "Ctrl+3", {GLFW_KEY_3, kCtrl}},
    {Action::kToggleLists, "Hide or show the lists", "Ctrl+4", {GLFW_KEY_4, kCtrl}},
    {Action::kMaximisePicture, "Maximise the picture, or stop", "F11", {GLFW_KEY_F11}},
    {Action::kMaximisePointed, "Maximise under the pointer", "M", {GLFW_KEY_M}},
    {Action::kLargerText, "Larger text", "Ctrl++", {GLFW_KEY_EQUAL, kCtrl}},
    {Action::kSmallerText, "Smaller text", "Ctrl+-", {GLFW_KEY_MINUS, kCtrl}},
    {Action::kResetLayout, "Reset the layout", "Ctrl+0", {GLFW_KEY_0, kCtrl}},
});

constexpr auto kHelpMenu = std::to_array<Shortcut>({
    {Action::kHelp, "Keys and mouse", "F1", {GLFW_KEY_F1}},
});

constexpr auto kMenus = std::to_array<ActionMenu>({
    {"File", kFileMenu},
    {"Go", kGoMenu},
    {"Selection", kSelectionMenu},
    {"Picture", kPictureMenu},
    {"Window", kWindowMenu},
    {"Help", kHelpMenu},
});

template <class Matches>
const Shortcut* find_shortcut(Matches matches) {
  for (const ActionMenu& menu : kMenus) {
    for (const Shortcut& each : menu.shortcuts) {
      if (matches(each)) return &each;
    }
  }
  return nullptr;
}

}  // namespace

std::span<const ActionMenu> action_menus() { return kMenus; }

std::optional<Action> action_for(KeyPress press) {
  if (press.key == GLFW_KEY_EQUAL) press.modifiers &= ~kShift;  // Many keyboards have the plus there.
  const Shortcut* found = find_shortcut([&](const Shortcut& each) { return each.press == press; });
  return found != nullptr ? std::optional(found->action) : std::nullopt;
}

std::string hint_for(Action action) {
  const Shortcut& own = *find_shortcut([&](const Shortcut& each) { return each.action == action; });
  return fmt::format("{} ({})", own.title, own.keys);
}

}  // namespace glidetrace::inspector
