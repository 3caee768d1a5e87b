# Unpacks the distribution's Eigen and SuiteSparse packages into .cache/debian. apt gets private
# list and cache folders, so this needs no root and changes nothing on the system.
# Sets `result` to the unpacked prefix, or to nothing when that cannot be done.
function(clinoform_fetch_debian result)
  set(cache "${PROJECT_SOURCE_DIR}/.cache/debian")
  set(prefix "${cache}/unpacked/usr")
  if(EXISTS "${prefix}")
    set(${result} "${prefix}" PARENT_SCOPE)
    return()
  endif()

  set(${result} "" PARENT_SCOPE)
  clinoform_find(program apt_get apt-get)
  clinoform_find(program dpkg_deb dpkg-deb)
  if(NOT apt_get OR NOT dpkg_deb)
    return()
  endif()

  message(STATUS "Downloading Eigen and SuiteSparse with apt-get")
  set(work "${cache}/download")
  file(REMOVE_RECURSE "${work}")
  file(MAKE_DIRECTORY "${work}/lists/partial" "${work}/archives/partial")
  set(apt "${apt_get}" -qq -o "Dir::State::lists=${work}/lists" -o "Dir::Cache=${work}"
          -o Acquire::Languages=none -o Acquire::Retries=3)
  # One unreachable repository fails the update, though the packages may come from another.
  execute_process(COMMAND ${apt} update OUTPUT_VARIABLE update_log ERROR_VARIABLE update_log)
  execute_process(COMMAND ${apt} download libeigen3-dev libsuitesparse-dev
    WORKING_DIRECTORY "${work}" RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(failed)
    message(WARNING "apt-get could not download the packages:\n${update_log}${log}")
    return()
  endif()

  file(GLOB packages "${work}/*.deb")
  foreach(package ${packages})
    execute_process(COMMAND "${dpkg_deb}" -x "${package}" "${work}/unpacked"
                    COMMAND_ERROR_IS_FATAL ANY)
  endforeach()
  # Moved into place last, so that an interrupted download is never taken for a whole one.
  file(RENAME "${work}/unpacked" "${cache}/unpacked")
  file(REMOVE_RECURSE "${work}")
  set(${result} "${prefix}" PARENT_SCOPE)
endfunction()
