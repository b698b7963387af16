package words

// Words for what is counted.
var (
	cases = newSet("cases case casos caso cas falle faelle fall fallzahl* casi gevallen incidence",
		"neuinfektion* infections infektionen besmettingen contagios contagi gesamtfalle gesamtfaelle erkrankung*")
	confirmed = newSet("confirmed confirm conf confirmad* confirme confirmes bestatigt* bestaetigt* confermati",
		"bevestigd* infected infectados infiziert* contagiados contagiati")
	positives = newSet("positive positives positivos positifs positivi positief positieve pos reported meldingen")
	deaths    = newSet("deaths death dead died deceased fatalities muertes muertos fallecid* fallecimiento* defuncion*",
		"decesos deces dc dchosp morts tote todesf* verstorben* gestorben* sterbef* decessi deceduti morti",
		"obitos obito mortes mortos overleden* sterfgevallen doden overlijdens sterfte")
	admissions = newSet("admissions admission admitted admits adm hosp hospitaliz* hospitalis* hospitalizations",
		"hospitalisations ingresos ricoveri ricoverati internacoes internados ziekenhuisopname* opnames",
		"krankenhausaufnahme*")
	generic = newSet("value values count counts observation observed number n num valor valeur wert valore waarde",
		"anzahl aantal total")
)

// Words that qualify a count.
var (
	cumulative = newSet("total totals tot cum cumul* cumulative acumul* accumul* kumul* totale totali totales totais",
		"totaal totaux gesamt* insgesamt summe todate ytd")
	incident = newSet("new daily increase inc incident incid incidence weekly wk nuevos nuevas diarios diarias",
		"nouveaux nouvelles quotidiens neu neue neuinfektion* taglich* nuovi giornalieri novos novas nieuw nieuwe",
		"dagelijks* semanales semanais hebdomadaires")
	filler = newSet("of number num no nb nbre n count counts 19 all reported de du des di van anzahl zahl aantal",
		"nombre numero hospital to date per day week dia jour tag giorno dag por par pro al oracle")

	percent = newSet("pct percent* percentage perc pourcent* porcent* prozent* procent* wili")
	share   = newSet("prop proportion proportions share fraction anteil proporcion proporcao aandeel")
	rate    = newSet("rate rates ratio positivity million thousand 100k 100 1m 100000 000 capita",
		"tasa taux tasso taxa inzidenz incidencia incidenza incidentie")

	// A disease's visits are a count to forecast, and all visits are its denominator.
	denominators = newSet("patients pats visits visit consultations consultation attendances encounters",
		"specimens samples")
	notCounts = newSet("smoothed smooth avg ave average averaged mean 7dav 7dma media moyenne promedio",
		"mittel mittelwert durchschnitt schnitt gemiddeld* lisse",
		"tests test tested active activos actifs attivi aktiv* actief recovered recuperados gueris guariti genesen*",
		"currently current icu inpatients inpatient beds providers denominator denom sample size",
		"stderr sd lag horizon quantile index missing")
)

// Words that give a column its role.
var (
	// Date names a column of dates, and OtherDate one that is probably not the date of the counts.
	Date      = newSet("date dates fecha datum data jour day dia tag dag giorno meldedatum time timestamp datetime period")
	OtherDate = newSet("modified checked updated update publication created as issue birth dob")
	// Version names the day on which a value was published.
	Version = newSet("asof issue issued version vintage release released snapshot published publication revision",
		"datenstand")

	Week = newSet("week wk epiweek mmwrweek isoweek yearweek semana semaine woche kalenderwoche meldewoche kw settimana",
		"weeknummer se")
	MMWR  = newSet("mmwr* epi* se")
	ISO   = newSet("iso* kw kalenderwoche meldewoche")
	Year  = newSet("year yr epiyear mmwryear isoyear ano anio annee an jahr meldejahr anno jaar")
	Month = newSet("month mes mois monat mese maand")
	Day   = newSet("day dia jour tag giorno dag")
	Start = newSet("start starting starts begin beginning commencing wc from first inicio ini debut beginn anfang inizio")
	End   = newSet("end ending ended ends fin fim ende fine eind")

	// Season names a stretch of time after which a running total starts again.
	Season = newSet("season seasons saison temporada stagione seizoen epoca ytd")

	Population = newSet("population pop popdata* poblacion habitantes habitants einwohner* bevolkerung bevoelkerung",
		"popolazione abitanti populacao bevolking inwoners inhabitants")
	Code = newSet("code codes cod codice codigo id uid fips iso iso2 iso3 abbreviation abbr abbrev sigla key",
		"objectid recordid rowid")
	PlaceCode  = newSet("fips iso iso2 iso3 uid abbreviation abbr abbrev sigla nuts ags ibge insee zip zipcode postcode")
	Coordinate = newSet("lat long lon lng latitude longitude")
	Person     = newSet("case patient person record subject individual caso paciente cas fall")
	Onset      = newSet("onset symptom symptoms sintomas erkrankungsbeginn")

	// Age and Stratum name columns whose rows add up.
	Age     = newSet("age ages agegroup edad alter* eta idade leeftijd*")
	Stratum = newSet("sex gender sexo sexe geschlecht sesso geslacht serotype race ethnicity")
	Sex     = newSet("male female males females men women m f w hombre mujer homme femme mannlich weiblich")

	// Breakdown names a column that says by what another divides the same people.
	Breakdown = newSet("breakdown stratification stratifier dimension characteristic grouping")

	// DiseaseColumn and MeasureColumn name columns whose rows never add up.
	DiseaseColumn = newSet("disease diseases pathogen pathogens virus condition syndrome illness organism agent",
		"diagnosis infection topic enfermedad evento maladie pathologie krankheit erreger malattia doenca agravo ziekte")
	MeasureColumn = newSet("target indicator signal metric measure variable outcome scenario statistic unit units",
		"indicador indicateur indikator")
	// Source, Kind and Remark name columns that hold no places, whatever else they hold.
	Source = newSet("source sources model method system network survtype fuente quelle fonte bron")
	Kind   = newSet("type typ tipo subtype kind category categoria status class classification variant lineage",
		"label series stratum season setting level granularity granularite")
	Remark = newSet("note notes comment comments remark remarks footnote description url link flag trend trends")
	Level  = newSet("type typ tipo level granularity granularite niveau nivel ebene")

	// Verdict names a column that says whether a person is a case.
	Verdict = newSet("classification class status result results definition clasificacion classificacao classement",
		"klassifikation classificazione resultado resultat ergebnis esito uitslag")

	// NotPlace shows that a column of counts is not named after a place.
	NotPlace = newSet("local imported travel community suspected probable negative lower upper low high min max",
		"median predicted expected forecast estimate vaccinated unvaccinated adult adults child children ped",
		"pediatric unk male female men women mild severe lab antigen pcr plus age ages under over")
)

// Words for a person who is no case.
var (
	discarded = newSet("discarded excluded ruled noncase descartad* ecarte* infirme* verworfen ausgeschlossen scartat*")
	negation  = newSet("not non no kein nicht pas nao geen")
	negative  = newSet("negative negativ* negatif negatief neg rejected invalid duplicate")
)

// placeLevels lists words for places, in the order in which a level is picked by default.
var placeLevels = []Set{
	newSet("country countries pais pays land paese nazione stato nation"),
	newSet("state states estado uf bundesland etat staat ccaa comunidad entidad canton kanton"),
	newSet("location locations place entity geography geographic geo jurisdiction territory lugar ubicacion lieu ort",
		"luogo localita local localidad locatie"),
	newSet("region regions regione regiao regio area zone zona gebiet gebied"),
	newSet("province provincia provincie provinz prefecture departement departamento department dep"),
	newSet("county admin2 district distrito landkreis kreis bezirk condado arrondissement borough parish"),
	newSet("city town municipality municipio ciudad cidade commune comuna ville gemeinde stadt comune citta",
		"gemeente* plaats concelho"),
	newSet("name nombre nom nome naam"),
}

// diseases lists the names of each disease, the usual one first.
var diseases = []Set{
	newSet("covid coronavirus corona"),
	newSet("flu influenza grippe gripe griep"),
	newSet("rsv vrs"),
	newSet("ili wili"),
	newSet("measles masern sarampion rougeole morbillo sarampo mazelen"),
	newSet("mpox monkeypox"),
	newSet("cholera colera"),
	newSet("varicella chickenpox"),
}

var (
	// otherDiseases have one name each.
	otherDiseases = newSet("ari sari dengue ebola malaria pertussis norovirus rotavirus zika chikungunya mumps rubella",
		"hepatitis tuberculosis salmonella campylobacter hmpv rhinovirus adenovirus parainfluenza pneumonia",
		"typhoid polio diphtheria meningitis hiv syphilis gonorrhea chlamydia lyme")
	illness = newSet("fever pox cough virus disease infection syndrome fiebre fievre fieber febre")
)

// These are found at either end of a run of letters even if the rest is unknown.
var (
	tellingEnds   = []string{"code", "name", "uid", "cases", "deaths", "week"}
	tellingStarts = []string{
		"total", "cumulative", "cum", "new", "daily", "anzahl", "positive", "death", "date",
		"countries", "country", "casos", "obitos",
	}
)

// The first and the further words of a category that holds all the others.
var (
	totalStarts = newSet("all both total alle beide todos todas tous toutes tutti tutte ambos")
	totalEnds   = newSet("ages age groups sexes genders races combined persons people counties districts areas",
		"altersgruppen geschlechter edades sexos eta leeftijden")
)
