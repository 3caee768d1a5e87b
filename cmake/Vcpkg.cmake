# Installs the ports of vcpkg.json, as static libraries, into .cache/vcpkg.
# Sets `result` to the installed prefix, or to nothing when that cannot be done.
function(clinoform_fetch_vcpkg result)
  set(${result} "" PARENT_SCOPE)
  clinoform_find(program vcpkg vcpkg HINTS ENV VCPKG_ROOT ENV VCPKG_INSTALLATION_ROOT)
  if(NOT vcpkg)
    return()
  endif()

  if(DEFINED ENV{VCPKG_DEFAULT_TRIPLET})
    set(triplet $ENV{VCPKG_DEFAULT_TRIPLET})
  elseif(WIN32)
    # cmake-js links the C runtime statically, and the libraries must match.
    set(triplet ${NODE_ARCH}-windows-static)
  elseif(APPLE)
    set(triplet ${NODE_ARCH}-osx)
  else()
    set(triplet ${NODE_ARCH}-linux)
  endif()

  set(installed "${PROJECT_SOURCE_DIR}/.cache/vcpkg")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS vcpkg.json)
  execute_process(
    COMMAND "${vcpkg}" install "--triplet=${triplet}" "--x-install-root=${installed}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" RESULT_VARIABLE failed)
  if(failed)
    message(WARNING "vcpkg could not install Eigen and KLU; its output is above.")
    return()
  endif()
  set(${result} "${installed}/${triplet}" PARENT_SCOPE)
endfunction()
