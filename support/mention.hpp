#pragma once

// The options and commands that a message names. Each front spells them in its own way, as the message is
// made, so nothing has to rewrite a finished message, with the user's own paths and names in it.
// A caution that is kept in JSON is part of a result, and is the same in every front: it names flags plainly.

#include <string>
#include <string_view>

namespace eccentra {

struct Mention {
  enum class Kind {
    option,     ///< One that takes a value; `value` is empty, or stands for one: "--ductility", "--variable
                ///< NAME".
    setting,    ///< The same with the value to give: "--backend cpu".
    toggle,     ///< One that takes none: "--force".
    condition,  ///< On the axis `name`: "--where angle=0:60".
    field,      ///< A key of the findings, which a command prints with "--json".
    command     ///< With an argument or none: "'eccentra records fetch pairs'".
  };

  Kind kind;
  std::string_view name;  ///< With underscores between its words.
  std::string_view value;
};

/// A front that is not the command line calls this once, before any other call.
void set_spelling(std::string (*spelling)(const Mention&));

std::string spelled(const Mention& mention);

/// The same for advice among findings, which may be shown or saved.
std::string advised(const Mention& mention);

/// While it lives, this thread's advice is the command line's, so that a saved page is the same from any
/// front.
struct SavedAdvice {
  SavedAdvice();
  ~SavedAdvice();
};

namespace mention {

using Kind = Mention::Kind;

inline std::string option(std::string_view name, std::string_view placeholder = {}) {
  return spelled({Kind::option, name, placeholder});
}
inline std::string setting(std::string_view name, std::string_view value) {
  return spelled({Kind::setting, name, value});
}
inline std::string toggle(std::string_view name) { return spelled({Kind::toggle, name}); }
inline std::string condition(std::string_view axis, std::string_view range) {
  return spelled({Kind::condition, axis, range});
}
inline std::string command(std::string_view name, std::string_view argument = {}) {
  return spelled({Kind::command, name, argument});
}

}  // namespace mention
}  // namespace eccentra
