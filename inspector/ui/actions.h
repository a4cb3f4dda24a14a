// All that a menu or a key can ask for.
#pragma once

#include <optional>
#include <span>

#include "inspector/ui/window.h"

namespace glidetrace::inspector {

enum class Action : uint8_t {
  kOpen,
  kRecord,
  kQuit,
  kCompareWith,
  kLoadSymbols,
  kReload,
  kClose,
  kSavePicture,
  kSaveEdits,
  kTrim,
  kMinimize,
  kExportTextures,
  kExportGltf,
  kExportProgram,
  kPlay,
  kPreviousFrame,
  kNextFrame,
  kFirstFrame,
  kLastFrame,
  kPreviousCall,
  kNextCall,
  kPreviousDraw,
  kNextDraw,
  kLastCall,
  kBack,
  kForward,
  kGoToCall,
  kGoToPixel,
  kSearch,
  kNextBookmark,
  kEarlierEvent,
  kLaterEvent,
  kShowTexel,
  kFirstDifference,
  kCancel,
  kFold,
  kBookmark,
  kToggleDraw,
  kChangeCall,
  kUndoEdits,
  kOnlyThisCaller,
  kCopy,
  kCopyHistory,
  kPixelLeft,
  kPixelRight,
  kPixelUp,
  kPixelDown,
  kShowDrawn,
  kShowFinished,
  kShowFront,
  kShowBack,
  kShowDepth,
  kShowAlpha,
  kShowStencil,
  kNextOverlay,
  kSwapSides,
  kNextComparedView,
  kAutoRange,
  kFit,
  kZoomIn,
  kZoomOut,
  kFrameBufferTab,
  kTexturesTab,
  kGeometryTab,
  kCompareTab,
  kStateTab,
  kHistoryTab,
  kVerticesTab,
  kLintTab,
  kWhatIfTab,
  kCallersTab,
  kToggleTimeline,
  kToggleEvents,
  kToggleDetails,
  kToggleLists,
  kMaximisePicture,
  kMaximisePointed,
  kLargerText,
  kSmallerText,
  kResetLayout,
  kHelp,
};

// How far an action is into a run of them.
constexpr size_t operator-(Action action, Action first) { return size_t(action) - size_t(first); }
constexpr bool is_among(Action action, Action first, Action last) { return action >= first && action <= last; }

struct Shortcut {
  Action action;
  const char* title;
  const char* keys;
  KeyPress press;
};

struct ActionMenu {
  const char* title;
  std::span<const Shortcut> shortcuts;
};

std::span<const ActionMenu> action_menus();
std::optional<Action> action_for(KeyPress press);
// "Next frame (Right)"
std::string hint_for(Action action);

}  // namespace glidetrace::inspector
