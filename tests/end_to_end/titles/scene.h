// What the test titles have in common. Each is a set of scenes, of which its first argument picks one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string>

namespace title {

// A global one of these makes a scene known.
struct Scene {
  Scene(const char* name, std::function<void()> play);
};

// The second argument, or 0.
int number();

// Ends the title with status 1 unless it holds.
void require(bool holds, const char* what);

// Prints a line at once, for the test that waits for it.
void say(const std::string& line);

// Memory between two pages that may not be read, which ends exactly at the second. Byte n holds n * 7 + 1.
uint8_t* guarded(size_t size);

template <class T>
T* guarded_copy(const T& value, size_t size = sizeof(T)) {
  return static_cast<T*>(std::memcpy(guarded(size), &value, size));
}

// Where nothing may be read.
template <class T = uint8_t>
T* stale() {
  return reinterpret_cast<T*>(guarded(0));
}

}  // namespace title
