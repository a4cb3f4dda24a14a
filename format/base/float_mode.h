#pragma once

#include <cstdint>

#ifdef __SSE__
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace glidetrace {

// For its lifetime, rounds to nearest and masks exceptions. Then the title has its own mode and flags back.
class DefaultFloatMode {
 public:
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

#ifdef __SSE__
  DefaultFloatMode() : saved_(_mm_getcsr()) {
    if ((saved_ & ~kExceptions) != kDefault) _mm_setcsr(kDefault);
  }
  ~DefaultFloatMode() {
    if (_mm_getcsr() != saved_) _mm_setcsr(saved_);
  }

 private:
  static constexpr unsigned kDefault = 0x1F80, kExceptions = 0x3F;

#ifdef __i386__
  // 32-bit code still uses the x87 for 64-bit integers and in the C library. Without SSE2 it does for doubles too, and
  // then has to round each result to one.
  class X87Mode {
   public:
    X87Mode() {
      asm volatile("fnstcw %0" : "=m"(saved_));
      if (saved_ != kDefault) asm volatile("fldcw %0" : : "m"(kDefault));
    }
    ~X87Mode() {
      if ((saved_ & kExceptions) != kExceptions) asm volatile("fnclex");
      if (saved_ != kDefault) asm volatile("fldcw %0" : : "m"(saved_));
    }

   private:
#ifdef __SSE2__
    static constexpr uint16_t kDefault = 0x37F;
#else
    static constexpr uint16_t kDefault = 0x27F;
#endif
    uint16_t saved_ = 0;
  } x87_;
#endif
  unsigned saved_;
#else
  DefaultFloatMode() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatMode() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace glidetrace
