// The earlier place of `runTool`.
#pragma once

#include "conepass/runtime/tool.hpp"
