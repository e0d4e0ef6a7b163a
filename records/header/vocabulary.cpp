#include "records/header/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

#include "records/text/encoding.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace vocabulary {

struct Spellings {
  Term term;
  /// Between bars, in lower case and without accents. A star stands for any ending of one word.
  std::string_view phrases;
};

constexpr auto table = std::to_array<Spellings>({
    {Term::step,
     "dt|delta|delta t|\u0394t|time step|time steps|time interval|time increment|time spacing|step size|"
     "sampling interval|sample interval|sampling period|sample period|sampling time|sample time|"
     "sampling step|sample spacing|equally spaced|evenly spaced|equally spaced intervals|"
     "evenly spaced intervals|equally spaced time intervals|equal spacing|equal intervals|"
     "at intervals|intervalo de muestreo|intervalo muestreo|intervalo de tiempo|periodo de muestreo|"
     "tiempo de muestreo|paso de tiempo|paso de muestreo|paso temporal|incremento de tiempo|"
     "delta de tiempo|igualmente espaciados|igualmente espaciadas|intervalo de amostragem|"
     "pas de temps|passo di campionamento|zeitschritt|abtastintervall"},
    {Term::rate,
     "fs|sps|sampling rate|sample rate|data rate|sampling frequency|sample frequency|sampling freq|"
     "samples per second|samples per sec|tasa de muestreo|frecuencia de muestreo|frecuencia muestreo|"
     "frec de muestreo|velocidad de muestreo|vel de muestreo|razon de muestreo|muestras por segundo|"
     "taxa de amostragem|frequenza di campionamento|abtastrate"},
    {Term::sampling,
     "step|interval|intervals|increment|spacing|sampling|sampled|rate|muestreo|muestreado|intervalo|"
     "intervalos|incremento|paso"},
    {Term::count,
     "npts|ndata|number of points|number of samples|number of data|number of data points|number of values|"
     "number of time steps|number of steps|no of points|no of samples|no of data|no of data points|"
     "no of values|no values|no points|num points|num samples|n samples|n points|total points|total samples|"
     "numero de muestras|numero total de muestras|num de muestras|num total de muestras|no de muestras|"
     "numero de datos|numero total de datos|no de datos|numero de puntos|numero total de puntos|"
     "no de puntos|cantidad de datos|cantidad de muestras|total de muestras|total de datos"},
    {Term::samples, "points|pts|samples|values|data points|muestras|puntos|datos|valores"},
    {Term::duration, "duration|record length|duracion"},
    {Term::units, "unit|units|unidad|unidades|unidade|unite|unites|unita|einheit|birim"},
    {Term::values, "value|values|data|amplitude|valor|valores|datos|amplitud"},
    {Term::factor, "scale factor|scaling factor|multiplier|multiply|factor de escala|multiplicar"},
    {Term::direction,
     "component|components|comp|direction|directions|dir|orientation|channel|channels|componente|"
     "componentes|direccion|direcciones|orientacion|canal|canales"},
    {Term::name, "name|names|type|quantity|column|columns|nombre|tipo|columnas"},
    {Term::acceleration, "acc*|acel*|beschl*|ivme"},
    {Term::velocity, "vel|veloc*|geschwind*"},
    {Term::displacement, "dis|disp|displ*|desp|despl*|desloc*|deplac*|spostament*|verschieb*"},
    {Term::spectrum, "spectr*|espectr*|spektr*|spettr*"},
    {Term::spectral_column, "period*|freq*|frec*|psa|psv|sa|sv|sd|hz"},
    {Term::time, "time*|time step|time steps|tiempo*|temps|tempo|zeit|zaman|second|seconds|segundos"},
    {Term::counter, "index|idx|indice|no|nr|sample|muestra|step|row|fila|id|unnamed"},
    {Term::measure,
     "pga|pgv|pgd|peak*|pico|max*|min|minim*|rms|shear|vs|depth|profundidad|elev*|altitud*|range|rango|"
     "full scale|threshold|umbral|init|initial|inicial|orig*|convert*"},
    {Term::former, "orig|original|originally"},
    {Term::filter,
     "filter*|filtr*|corner*|cut*|corte|band*|pass|lowpass|highpass|natural|nat|instr*|sensor*|period*|"
     "nyquist|predominant*"},
    {Term::seconds, "s|sec|secs|second|seconds|seg|segs|segundo|segundos"},
    {Term::milliseconds, "ms|msec|mseg|millisecond|milliseconds|millis|milisegundos"},
    {Term::microseconds, "us|\u00B5s|\u03BCs|usec|microseconds|microsegundos"},
    {Term::hertz, "hz|hertz|sps|mps|samples per second|samples per sec|muestras por segundo"},
    {Term::kilohertz, "khz"},
    {Term::other_unit, "km|deg|degrees|grados|minutes|minutos"},
    {Term::per, "per|por"},
    {Term::filler, "of|is|in|at|de|del|es|en|a|cada"},
    // Words that only start like one above.
    {Term::filler, "according|accuracy|accurate|access|accessed|accept|accepted|account|accumulated"},
});

constexpr std::size_t most_phrase_words = 5;

struct Meaning {
  std::uint64_t terms = 0;
  bool several_words = false;
};

struct Index {
  std::unordered_map<std::string, Meaning> phrases;  ///< By their letters alone.
  std::vector<std::pair<std::string_view, std::uint64_t>> stems;

  Index() {
    for (const Spellings& row : table)
      for (const std::string_view phrase : split_words(row.phrases, "|")) {
        const std::uint64_t bit = std::uint64_t{1} << static_cast<unsigned>(row.term);
        if (phrase.ends_with('*')) {
          stems.emplace_back(phrase.substr(0, phrase.size() - 1), bit);
          continue;
        }
        std::string letters(phrase);
        const bool several_words = std::erase(letters, ' ') > 0;
        phrases[letters].terms |= bit;
        phrases[letters].several_words |= several_words;
      }
  }
};

bool is_upper(char letter) { return letter >= 'A' && letter <= 'Z'; }

/// The bytes of the letter with which `text` starts; 0 if it starts otherwise.
std::size_t letter_length(std::string_view text) {
  if (is_letter(text[0])) return 1;
  const bool sign = text.starts_with('\xC2') && !text.starts_with("\u00B5");  // such as a square or a degree
  return sign ? 0 : sequence_length(text);
}

/// A word ends where a capital follows a small letter, as in "DispT".
std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    if (length > 0 && is_upper(text[length]) && is_letter(text[length - 1]) && !is_upper(text[length - 1]))
      break;
    const std::size_t more = letter_length(text.substr(length));
    if (more == 0) break;
    length += more;
  }
  return length;
}

std::size_t number_length(std::string_view text, char decimal) {
  const auto digit = [&](std::size_t at) { return at < text.size() && is_digit(text[at]); };
  const auto one_of = [&](std::size_t at, std::string_view letters) {
    return at < text.size() && contains(letters, text.substr(at, 1));
  };
  std::size_t at = 0;
  while (digit(at)) ++at;
  const bool comma = at > 0 && (decimal == ',' || text.starts_with("0,"));
  if (one_of(at, comma ? ".," : ".") && digit(at + 1)) ++at;
  while (digit(at)) ++at;
  const std::size_t exponent = at + (one_of(at + 1, "+-") ? 2 : 1);
  if (at > 0 && one_of(at, "eEdD") && digit(exponent)) at = exponent;
  while (digit(at)) ++at;
  return at;
}

Token first_token(std::string_view text, char decimal) {
  if (const std::size_t length = word_length(text)) return {Token::Kind::word, text.substr(0, length)};
  const std::string_view digits = text.substr(0, number_length(text, decimal));
  if (const auto value = to_number(digits, contains(digits, ",") ? ',' : '.'))
    return {.kind = Token::Kind::number, .text = digits, .value = *value};
  return {Token::Kind::mark,
          text.substr(0, std::max({digits.size(), sequence_length(text), std::size_t{1}}))};
}

Tokens split_tokens(std::string_view line, char decimal) {
  Tokens tokens;
  for (bool glued = false; !line.empty();) {
    if (is_blank(line[0])) {
      line.remove_prefix(1);
      glued = false;
      continue;
    }
    tokens.push_back(first_token(line, decimal));
    tokens.back().glued = std::exchange(glued, true);
    line.remove_prefix(tokens.back().text.size());
  }
  return tokens;
}

/// The terms of the longest phrase that starts at the word `first`, and the position of its last word.
std::pair<std::uint64_t, std::size_t> longest_phrase(const Tokens& tokens, std::size_t first) {
  static const Index index;
  std::optional<std::pair<std::uint64_t, std::size_t>> found;
  std::string letters;
  bool parted = false;
  for (std::size_t at = first, words = 0; at < tokens.size() && words < most_phrase_words; ++at) {
    parted = parted || (at > first && !(tokens[at].glued && tokens[at].is_word()));
    if (tokens[at].is_mark("._-")) continue;
    if (!tokens[at].is_word()) break;
    letters += folded(tokens[at].text);
    ++words;
    const auto known = index.phrases.find(letters);
    if (known != index.phrases.end() && (!parted || known->second.several_words))
      found = {known->second.terms, at};
  }
  if (found) return *found;
  const std::string word = folded(tokens[first].text);
  std::uint64_t terms = 0;
  for (const auto& [stem, bit] : index.stems) terms |= word.starts_with(stem) ? bit : 0;
  return {terms, first};
}

}  // namespace vocabulary
}  // namespace

Tokens read_tokens(std::string_view line, char decimal) {
  const Tokens pieces = vocabulary::split_tokens(line, decimal);
  Tokens tokens;
  for (std::size_t at = 0; at < pieces.size(); ++at) {
    Token& token = tokens.emplace_back(pieces[at]);
    if (!token.is_word()) continue;
    std::tie(token.terms, at) = vocabulary::longest_phrase(pieces, at);
    token.text = {token.text.begin(), pieces[at].text.end()};
  }
  return tokens;
}

bool mentions(const Tokens& tokens, Term term) {
  return std::any_of(tokens.begin(), tokens.end(), [term](const Token& token) { return token.means(term); });
}

}  // namespace eccentra
