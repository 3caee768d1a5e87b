# Defines clinoform::eigen and clinoform::klu, from the first source that has both: the system,
# vcpkg, or Debian packages unpacked into .cache/. CLINOFORM_DEPENDENCIES forces one of them.

include(CheckCXXSourceCompiles)
include(${CMAKE_CURRENT_LIST_DIR}/Debian.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Vcpkg.cmake)

# Like find_path and find_library, but never cached: a library may come or go between builds.
macro(clinoform_find kind result)
  unset(clinoform_found CACHE)
  cmake_language(CALL find_${kind} clinoform_found ${ARGN})
  set(${result} "${clinoform_found}")
  unset(clinoform_found CACHE)
endmacro()

# Sets `eigen_include`, `klu_include` and `klu_libraries`, each false when missing. The arguments
# say where to look. KLU's parts are named one by one because Debian has no CMake files for them,
# and so that nothing under the GPL is linked.
function(clinoform_find_libraries)
  clinoform_find(path eigen_include Eigen/Core PATH_SUFFIXES include/eigen3 eigen3 ${ARGN})
  clinoform_find(path klu_include klu.h PATH_SUFFIXES include/suitesparse suitesparse ${ARGN})

  set(folders PATH_SUFFIXES lib lib/${CMAKE_LIBRARY_ARCHITECTURE} ${ARGN})
  foreach(part klu amd colamd btf suitesparseconfig)
    clinoform_find(library archive NAMES lib${part}.a ${part}_static.lib ${part}.lib ${folders})
    list(APPEND static "${archive}")
  endforeach()
  # Newer builds of SuiteSparse read their clock from OpenMP's runtime.
  set(static_with_clock ${static} gomp)
  clinoform_find(library shared klu ${folders})

  set(klu_libraries "")
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_INCLUDES "${klu_include}")
  foreach(linkage static static_with_clock shared)
    if(NOT klu_include OR "${${linkage}}" MATCHES "-NOTFOUND")
      continue()
    endif()
    set(CMAKE_REQUIRED_LIBRARIES ${${linkage}})
    unset(klu_links CACHE)
    check_cxx_source_compiles(
      "#include <klu.h>\nint main() { return klu_analyze(0, 0, 0, 0) != 0; }" klu_links)
    if(klu_links)
      set(klu_libraries ${${linkage}})
      # scripts/prebuild.js reads this.
      set(CLINOFORM_KLU_LINKAGE ${linkage} CACHE INTERNAL "")
      break()
    endif()
  endforeach()

  foreach(result eigen_include klu_include klu_libraries)
    set(${result} "${${result}}" PARENT_SCOPE)
  endforeach()
endfunction()

if(CLINOFORM_DEPENDENCIES STREQUAL "auto")
  set(sources system vcpkg debian)
elseif(CLINOFORM_DEPENDENCIES MATCHES "^(system|vcpkg|debian)$")
  set(sources ${CLINOFORM_DEPENDENCIES})
else()
  message(FATAL_ERROR "CLINOFORM_DEPENDENCIES is \"${CLINOFORM_DEPENDENCIES}\"; "
                      "expected auto, system, vcpkg or debian.")
endif()

foreach(source ${sources})
  if(source STREQUAL "system")
    clinoform_find_libraries()
  else()
    cmake_language(CALL clinoform_fetch_${source} prefix)
    if(prefix)
      clinoform_find_libraries(PATHS "${prefix}" "${prefix}/include" NO_DEFAULT_PATH)
    endif()
  endif()
  if(eigen_include AND klu_libraries)
    message(STATUS "Eigen and KLU (${source}): ${eigen_include}, ${klu_include}")
    break()
  endif()
endforeach()

if(NOT eigen_include OR NOT klu_libraries)
  list(JOIN sources ", " tried)
  message(FATAL_ERROR
    "Eigen and SuiteSparse's KLU were not found (tried: ${tried}). Do one of these:\n"
    "  Debian, Ubuntu:  apt-get install libeigen3-dev libsuitesparse-dev\n"
    "  Fedora:          dnf install eigen3-devel suitesparse-devel\n"
    "  macOS:           brew install eigen suite-sparse\n"
    "  Any system:      set VCPKG_ROOT to a bootstrapped clone of vcpkg\n")
endif()

# Search again if either library is removed or replaced.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             "${eigen_include}/Eigen/Core" "${klu_include}/klu.h")

add_library(clinoform::eigen INTERFACE IMPORTED)
target_include_directories(clinoform::eigen INTERFACE "${eigen_include}")
target_compile_definitions(clinoform::eigen INTERFACE EIGEN_MPL2_ONLY)

add_library(clinoform::klu INTERFACE IMPORTED)
target_include_directories(clinoform::klu INTERFACE "${klu_include}")
target_link_libraries(clinoform::klu INTERFACE ${klu_libraries})
