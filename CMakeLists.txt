cmake_minimum_required(VERSION 3.20)
project(clinoform CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno -fvisibility=hidden)

file(GLOB CORE_SOURCES CONFIGURE_DEPENDS native/linalg/*.cpp native/surface/*.cpp)
add_library(core STATIC ${CORE_SOURCES})
target_include_directories(core PUBLIC native)
target_include_directories(core SYSTEM PUBLIC /usr/include/eigen3 /usr/include/suitesparse)
target_link_libraries(core PUBLIC libklu.a libamd.a libcolamd.a libbtf.a libsuitesparseconfig.a pthread)

file(GLOB ADDON_SOURCES CONFIGURE_DEPENDS native/addon/*.cpp)
add_library(clinoform SHARED ${ADDON_SOURCES} ${CMAKE_JS_SRC})
set_target_properties(clinoform PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(clinoform SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(clinoform PRIVATE NAPI_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED)
target_link_libraries(clinoform PRIVATE core ${CMAKE_JS_LIB})
