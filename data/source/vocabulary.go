package source

import (
	"slices"
	"strings"
	"unicode"

	"epicovda/internal/safe"
)

// Column names in English, Spanish, French, German, Italian, Portuguese and
// Dutch, folded. A word that ends in * matches any word that starts with it.
var (
	caseWords      = newWordSet("cases case casos caso cas falle faelle fall fallzahl* casi gevallen incidence neuinfektion* infections infektionen besmettingen contagios contagi gesamtfalle gesamtfaelle erkrankung*")
	confirmedWords = newWordSet("confirmed confirmad* confirme confirmes bestatigt* bestaetigt* confermati bevestigd* infected infectados infiziert* contagiados contagiati")
	positiveWords  = newWordSet("positive positives positivos positifs positivi positief positieve pos reported meldingen")
	deathWords     = newWordSet("deaths death dead died deceased fatalities muertes muertos fallecid* fallecimiento* defuncion* decesos deces dc dchosp morts tote todesf* verstorben* gestorben* sterbef* decessi deceduti morti obitos obito mortes mortos overleden* sterfgevallen doden overlijdens sterfte")
	admissionWords = newWordSet("admissions admission admitted hosp hospitaliz* hospitalis* ingresos ricoveri ricoverati internacoes internados ziekenhuisopname* opnames krankenhausaufnahme*")
	genericWords   = newWordSet("value values count counts observation observed number n valor valeur wert valore waarde anzahl aantal total")

	cumulativeWords = newWordSet("total totals tot cum cumul* acumul* accumul* kumul* totale totali totales totais totaal totaux gesamt* insgesamt summe todate")
	incidentWords   = newWordSet("new daily increase inc incident incid incidence weekly wk nuevos nuevas diarios diarias nouveaux nouvelles quotidiens neu neue neuinfektion* taglich* nuovi giornalieri novos novas nieuw nieuwe dagelijks* semanales semanais hebdomadaires")
	fillerWords     = newWordSet("of number num no nb nbre n count counts covid covid19 19 all reported de du des di van anzahl zahl aantal nombre numero hospital to date per day week dia jour tag giorno dag por par pro al")
	vetoWords       = newWordSet("million thousand 100k 100 1m 100000 000 capita rate rates ratio prop pct percent* smoothed avg average mean rolling biweekly 7 14 7d tests test tested active activos actifs attivi aktiv* actief recovered recuperados gueris guariti genesen* currently current icu tasa taux tasso taxa inzidenz media moyenne lat long latitude longitude id uid")

	dateWords       = newWordSet("date dates fecha datum data jour day dia tag dag giorno meldedatum time timestamp datetime period")
	otherDateWords  = newWordSet("modified checked updated update publication created as issue")
	weekWords       = newWordSet("week wk epiweek mmwrweek isoweek yearweek semana semaine woche kalenderwoche meldewoche kw settimana weeknummer se")
	mmwrWords       = newWordSet("mmwr* epi* se")
	yearWords       = newWordSet("year yr epiyear mmwryear isoyear ano anio annee an jahr meldejahr anno jaar")
	monthWords      = newWordSet("month mes mois monat mese maand")
	dayWords        = newWordSet("day dia jour tag giorno dag")
	populationWords = newWordSet("population pop popdata* poblacion habitantes habitants einwohner* bevolkerung bevoelkerung popolazione abitanti populacao bevolking inwoners inhabitants")
	codeWords       = newWordSet("code codes cod codice codigo id uid fips iso iso2 iso3 abbreviation abbr abbrev sigla key")
	stratumWords    = newWordSet("age ages agegroup sex gender edad sexo sexe alter* geschlecht eta sesso idade leeftijd* geslacht serotype race ethnicity")
)

// placeLevels lists words for places, in the order in which a level is picked by default.
var placeLevels = []wordSet{
	newWordSet("country countries pais pays land paese nazione stato nation"),
	newWordSet("state states estado uf bundesland etat staat ccaa comunidad entidad canton kanton"),
	newWordSet("location locations place entity geography geo jurisdiction territory lugar ubicacion lieu ort luogo localita local localidad locatie"),
	newWordSet("region regions regione regiao regio area zone zona gebiet gebied"),
	newWordSet("province provincia provincie provinz prefecture departement departamento department dep"),
	newWordSet("county admin2 district distrito landkreis kreis bezirk condado arrondissement borough parish"),
	newWordSet("city town municipality municipio ciudad cidade commune comuna ville gemeinde stadt comune citta gemeente* plaats concelho"),
	newWordSet("name nombre nom nome naam"),
}

type wordSet struct{ whole, prefixes []string }

func newWordSet(list string) (set wordSet) {
	for word := range strings.FieldsSeq(list) {
		if prefix, open := strings.CutSuffix(word, "*"); open {
			set.prefixes = append(set.prefixes, prefix)
		} else {
			set.whole = append(set.whole, word)
		}
	}
	return set
}

func (s wordSet) has(word string) bool {
	return slices.Contains(s.whole, word) || slices.ContainsFunc(s.prefixes, func(prefix string) bool { return strings.HasPrefix(word, prefix) })
}

func (s wordSet) in(words []string) bool { return slices.ContainsFunc(words, s.has) }

// wordsOf cuts a name at punctuation, at camelCase, and between letters and digits.
func wordsOf(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if (unicode.IsLower(previous) && unicode.IsUpper(r)) || (unicode.IsLetter(previous) && unicode.IsDigit(r) && !strings.HasSuffix(strings.ToLower(spaced.String()), "admin")) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	var words []string
	for _, word := range strings.Fields(safe.Fold(spaced.String())) {
		words = append(words, splitCompound(word)...)
	}
	return words
}

// splitCompound parts names such as TOTALCASES, which has no camelCase to go by.
func splitCompound(word string) []string {
	if head, ok := strings.CutSuffix(word, "code"); ok && len(head) > 2 {
		return append(splitCompound(head), "code")
	}
	for _, head := range []string{"total", "cumulative", "cum", "new", "daily", "anzahl", "positive", "death", "date", "countries", "country", "casos", "obitos"} {
		if tail, ok := strings.CutPrefix(word, head); ok && len(tail) > 2 && !cumulativeWords.has(word) {
			return []string{head, tail}
		}
	}
	return []string{word}
}

// quantity is what a name says is counted, the more telling last.
type quantity int

const (
	nothing quantity = iota
	anything
	admissions
	positives
	confirmed
	cases
	deaths
)

// meaning is what the name of a column, a file or a category says about counts.
type meaning struct {
	quantity  quantity
	counts    string // "cumulative", "incident" or empty
	vetoed    bool   // a rate, an average, or another thing that is no count to forecast
	qualified bool   // as deathConfirmed is, beside death
	strangers int    // words that are none of the above
}

func meaningOf(name string) meaning {
	m := meaning{vetoed: strings.Contains(name, "%")}
	words := wordsOf(name)
	for _, word := range words {
		known := fillerWords.has(word)
		for i, set := range []wordSet{genericWords, admissionWords, positiveWords, confirmedWords, caseWords, deathWords} {
			if q := quantity(i + 1); set.has(word) && (word != "reported" || (!admissionWords.in(words) && !dateWords.in(words))) {
				m.qualified = m.qualified || (q > anything && m.quantity > anything)
				m.quantity, known = max(m.quantity, q), true
			}
		}
		switch {
		case incidentWords.has(word):
			m.counts = "incident" // "total new cases" is per period
		case cumulativeWords.has(word):
			if m.counts == "" {
				m.counts = "cumulative"
			}
		case vetoWords.has(word):
			m.vetoed = true
		case !known:
			m.strangers++
		}
	}
	return m
}

// merit orders the candidates for one measure: plain names first, then running totals.
func (m meaning) merit() int {
	merit := 10*int(m.quantity) - 100*m.strangers
	if m.quantity <= admissions {
		merit -= 1000 * int(positives-m.quantity)
	}
	if m.qualified {
		merit--
	}
	return merit + map[string]int{"cumulative": 4, "": 2}[m.counts]
}

// placeLevel returns a name's index in placeLevels, or -1.
func placeLevel(words []string) int {
	if slices.Contains(words, "who") || slices.Contains(words, "continent") || populationWords.in(words) {
		return -1
	}
	return slices.IndexFunc(placeLevels, func(level wordSet) bool { return level.in(words) })
}
