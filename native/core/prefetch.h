// Asks for memory ahead of its use, where the order of the cells hides it from the processor.
#pragma once

#include "core/packs.h"

namespace clinoform {

CLINOFORM_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifndef _MSC_VER
  __builtin_prefetch(address);
#endif
}

}  // namespace clinoform
