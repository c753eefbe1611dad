// What a page's script draws from: a figure or traces as JSON, safe inside a <script> element.
#pragma once

#include <string>

namespace bewley {

struct Figure;
struct Traces;

std::string drawing_json(const Figure& figure);
std::string drawing_json(const Traces& traces);

}  // namespace bewley
