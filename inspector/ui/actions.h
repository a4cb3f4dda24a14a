// All that a menu or a key can ask for.
#pragma once

#include <optional>
#include <span>

#include "inspector/ui/window.h"

namespace glidetrace::inspector {

enum class Action : uint8_t {
  kOpen,
  kCompareWith,
  kSavePicture,
  kQuit,
  kPlay,
  kPreviousFrame,
  kNextFrame,
  kFirstFrame,
  kLastFrame,
  kPreviousCall,
  kNextCall,
  kPreviousDraw,
  kNextDraw,
  kGoToCall,
  kSearch,
  kNextBookmark,
  kEarlierEvent,
  kLaterEvent,
  kFirstDifference,
  kCancel,
  kFold,
  kBookmark,
  kToggleDraw,
  kUndoEdits,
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
