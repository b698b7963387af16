package source_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"epicovda/data"
	"epicovda/data/source"
)

func read(text string, options source.Options) (*data.Snapshot, error) {
	options.Stdin = strings.NewReader(text)
	return source.Load([]string{"-"}, options)
}

// entry is one row of the fixture: two places over twenty days.
type entry struct {
	date                   time.Time
	place                  string
	cases, deaths          int
	newCases, newDeaths, i int
}

func entries() (all []entry) {
	for p, place := range []string{"Nordé", "Süd"} {
		e := entry{place: place}
		for day := range 20 {
			e.date, e.newCases, e.newDeaths, e.i = time.Date(2021, 3, 1+day, 0, 0, 0, 0, time.UTC), 1000*(p+1)+day*37%11*50, day*7%3, day
			e.cases, e.deaths = e.cases+e.newCases, e.deaths+e.newDeaths
			all = append(all, e)
		}
	}
	return all
}

func table(header string, row func(e entry) string) string {
	for _, e := range entries() {
		header += "\n" + row(e)
	}
	return header + "\n"
}

func dated(layout string) string {
	return table("date,region,cases,deaths", func(e entry) string {
		return fmt.Sprintf("%q,%s,%d,%d", e.date.Format(layout), e.place, e.cases, e.deaths)
	})
}

func grouped(n int, mark string) string { return fmt.Sprintf("%d%s%03d", n/1000, mark, n%1000) }

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	text, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return text
}

func gzipped(t *testing.T, content io.Reader) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, err := io.Copy(w, content)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func workbook(t testing.TB) string {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetRow("Sheet1", "B3", &[]string{"Date", "Region", "Cases", "Deaths"}))
	require.NoError(t, book.SetCellValue("Sheet1", "A1", "Situation report"))
	for i, e := range entries() {
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("B", i+4), &[]any{e.date, e.place, e.cases, e.deaths}))
	}
	content, err := book.WriteToBuffer()
	require.NoError(t, err)
	return content.String()
}

func requireFixture(t *testing.T, got *data.Snapshot, withDeaths bool) {
	require.Len(t, got.Parts(), 2)
	for _, e := range entries() {
		l, date := got.Lookup(e.place), data.NewDate(e.date.Date())
		require.NotNil(t, l, e.place)
		require.Equal(t, e.place, l.Name)
		require.Equal(t, 20, l.Cases.Len())
		require.InDelta(t, e.cases, l.Cases.Latest(date), 0, "%s on %s", e.place, date)
		if withDeaths {
			require.InDelta(t, e.deaths, l.Deaths.Latest(date), 0, "%s on %s", e.place, date)
		}
	}
}

func TestEverySavedFormReadsAsTheCleanFile(t *testing.T) {
	clean := strings.ReplaceAll(dated(time.DateOnly), `"`, "")
	lines := strings.Split(strings.TrimSpace(clean), "\n")
	slices.Reverse(lines[1:])
	renamed := func(header string) string { return strings.Replace(clean, lines[0], header, 1) }
	for name, text := range map[string]string{
		"clean": clean, "byte-order mark": "\ufeff" + clean, "CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16":       encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"Windows-1252": encoded(t, charmap.Windows1252, clean), "gzip": gzipped(t, strings.NewReader(clean)), "xlsx": workbook(t),
		"newest first": strings.Join(lines, "\n"), "empty rows": strings.ReplaceAll(clean, "\n", "\n,,,\n\n"), "repeated rows": clean + lines[3],
		"title and notes": "Daily report, spring 2021\n\n" + clean + "\nSource: the ministry\n", "spaces": strings.ReplaceAll(clean, ",", " , "),
		"stray byte": clean + "Source: \xff\n", "one name typed otherwise": strings.Replace(clean, "-05,Süd", "-05,Ｓüd.", 1),
		"date parts as decimals": table("year,month,day,region,cases,deaths", func(e entry) string {
			return fmt.Sprintf("2021.0,3.0,%d.0,%s,%d.0,%d.0", e.i+1, e.place, e.cases, e.deaths)
		}),
		"with the day of the download": table("Date_of_report;Date_of_publication;Province;Total_reported;Deceased", func(e entry) string {
			return fmt.Sprintf("2021-04-01 10:00:00;%s;%s;%d;%d", e.date.Format(time.DateOnly), e.place, e.cases, e.deaths)
		}),
		"capitals": renamed("DATE,REGION,CASES,DEATHS"), "Spanish": renamed("fecha,provincia,casos,fallecidos"), "French": renamed("date,région,cas,décès"),
		"German": renamed("Datum,Bundesland,Fälle,Todesfälle"), "Italian": renamed("data,regione,totale_casi,deceduti"),
		"Portuguese": renamed("data,estado,casos,óbitos"), "Dutch": renamed("datum,provincie,gevallen,overleden"),
		"day first": dated("02/01/2006"), "month first": dated("1/2/06"), "dots": dated("2.1.2006"), "digits": dated("20060102"),
		"month names": dated("Jan 2, 2006"), "short names": dated("02-Jan-06"), "timestamps": dated(time.RFC3339), "times": dated("2006-01-02 15:04"),
		"serial dates": table("date,region,cases,deaths", func(e entry) string { return fmt.Sprintf("%d,%s,%d,%d", 44256+e.i, e.place, e.cases, e.deaths) }),
		"decimal commas": table("date;region;cases;deaths", func(e entry) string {
			return fmt.Sprintf("%s;%s;%s,00;%d,00", e.date.Format(time.DateOnly), e.place, grouped(e.cases, "."), e.deaths)
		}),
		"thousands": table("date,region,cases,deaths", func(e entry) string {
			return fmt.Sprintf("%s,%s,%q,%d", e.date.Format(time.DateOnly), e.place, grouped(e.cases, ","), e.deaths)
		}),
		"per day, unlabelled": table("date,region,cases,deaths", func(e entry) string {
			return fmt.Sprintf("%s,%s,%d,%d", e.date.Format(time.DateOnly), e.place, e.newCases, e.newDeaths)
		}),
		"counties": table("date,state,county,cases,deaths", func(e entry) string {
			return fmt.Sprintf("%[1]s,%[2]s,%[2]s A,%[3]d,0\n%[1]s,%[2]s,%[2]s B,%[4]d,%[5]d", e.date.Format(time.DateOnly), e.place, e.i, e.cases-e.i, e.deaths)
		}),
	} {
		t.Run(name, func(t *testing.T) {
			got, err := read(text, source.Options{})
			require.NoError(t, err)
			requireFixture(t, got, true)
		})
	}
}

func TestWideTables(t *testing.T) {
	byDate, byPlace := "date,Nordé,Süd", [3]string{"region", "Nordé", "Süd"}
	for i, e := range entries()[:20] {
		south := entries()[20+i].cases
		byDate += fmt.Sprintf("\n%s,%d,%d", e.date.Format(time.DateOnly), e.cases, south)
		byPlace[0] += "," + e.date.Format([]string{"1/2/06", "01/02/2006"}[i/12]) // as a spreadsheet mixes them
		byPlace[1], byPlace[2] = fmt.Sprint(byPlace[1], ",", e.cases), fmt.Sprint(byPlace[2], ",", south)
	}
	for _, text := range []string{byDate, strings.Join(byPlace[:], "\n")} {
		got, err := read(text, source.Options{Measure: "cases"})
		require.NoError(t, err)
		requireFixture(t, got, false)
	}
}

func TestARowOfSumsIsNoPlace(t *testing.T) {
	wide, err := read("Province/State,Country/Region,3/13/20,3/14/20\n,Chile,1,2\n,Peru,3,4\nTotal,,4,6\n", source.Options{Measure: "cases"})
	require.NoError(t, err)
	assert.Len(t, wide.Parts(), 2)

	south := table("DATE,COUNTRY,COUNTRYCODE,CASES", func(e entry) string { return fmt.Sprintf("%s,Süd,SU,%d", e.date.Format(time.DateOnly), e.i) })
	long, err := read(south+"Total,,,19\n", source.Options{})
	require.NoError(t, err)
	assert.Equal(t, "Süd", long.Locations[0].Name)
}

func TestFlagsOverrideEveryGuess(t *testing.T) {
	text := table("a,b,c,d,cases", func(e entry) string {
		return fmt.Sprintf("%s,%s,%d,%d,7", e.date.Format("2/1/2006"), e.place, e.newCases, e.newDeaths)
	})
	got, err := read(text, source.Options{
		DateColumn: "a", LocationColumn: "b", CasesColumn: "c", DeathsColumn: "d", Counts: "incident", DateOrder: "dmy", Population: []string{"Süd=5000"},
	})
	require.NoError(t, err)
	requireFixture(t, got, true)
	assert.Equal(t, []float64{0, 5000}, []float64{got.Lookup("Nordé").Population, got.Lookup("Süd").Population})
}

func TestNumberedWeeksAndMissingCells(t *testing.T) {
	for system, firstEnd := range map[string]data.Date{"iso": data.NewDate(2022, 1, 9), "mmwr": data.NewDate(2022, 1, 8)} {
		got, err := read("year,week,new_cases\n2022,1,5\n2022,2,7\n2022,3,4\n2022,4,NA\n2022,5,\n", source.Options{Weeks: system})
		require.NoError(t, err)
		cases := got.Locations[0].Cases
		assert.Equal(t, []float64{5, 12, 16}, []float64{cases.Latest(firstEnd), cases.Latest(firstEnd + 7), cases.Latest(firstEnd + 14)}, system)
		assert.Zero(t, cases.Latest(firstEnd-1), system)
	}
}

func TestAnAmbiguousFileNamesTheFlagThatSettlesIt(t *testing.T) {
	for flag, text := range map[string]string{
		"date-order": "date,total_cases\n3/4/2020,1\n4/5/2020,2\n5/6/2020,3\n",
		"weeks":      "date,new_cases\n202201,5\n202202,7\n202203,4\n",
		"encoding":   encoded(t, charmap.Windows1251, "date,region,total_cases\n2020-03-01,Київ,1\n"),
		"duplicates": "date,total_cases\n2020-03-01,1\n2020-03-02,2\n2020-03-02,5\n",
		"counts":     "date,cases\n2020-03-01,5\n2020-03-02,9\n2020-03-03,4\n2020-03-04,12\n",
	} {
		_, err := read(text, source.Options{})
		var ambiguity *source.AmbiguityError
		require.ErrorAs(t, err, &ambiguity, flag)
		assert.Regexp(t, `^standard input( line \d+)?: .*; pass --`+flag, err.Error())
		for _, choice := range ambiguity.Choices {
			var options source.Options
			require.NoError(t, options.Set(ambiguity.Flag, choice))
			_, err := read(text, options)
			assert.NoError(t, err, "--%s %s", flag, choice)
		}
	}
}

func TestBadInputIsRefusedClearly(t *testing.T) {
	const start = "date,total_cases\n2020-03-01,1\n2020-03-02,2\n2020-03-03,3\n"
	many := []byte("date,place,total_cases\n")
	for i := range 20_001 {
		many = fmt.Appendf(many, "2020-03-01,p%d,1\n", i)
	}
	for _, c := range [][2]string{
		{"", "standard input"}, {"date,cases\n", "line 1: no rows"}, {"<html><body>404</body></html>", "web page"},
		{start + "2020-03-04,many\n2020-03-05,7\n", "line 5"}, {start + "2020-02-31,4\n", "line 5"}, {start + "2020-03-04,1e400\n", "line 5"},
		{start + "2020-03-04,4,4\n", "line 5: this row has more cells"}, {start + "2320-03-04,4\n", "line 5"}, {string(many), "20000"},
		{"\x1f\x8b\x08 broken", "download it again"}, {"PK\x03\x04 broken", "xlsx"},
	} {
		_, err := read(c[0], source.Options{})
		assert.ErrorContains(t, err, c[1], "%.80q", c[0])
	}
	_, err := source.Load([]string{filepath.Join(t.TempDir(), "absent.csv")}, source.Options{})
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestAFileThatExpandsWithoutEndIsRefused(t *testing.T) {
	member := gzipped(t, strings.NewReader(strings.Repeat("0", 8<<20)))
	bomb := strings.NewReader(strings.Repeat(member, 200)) // 1.6 GB
	_, err := source.Load([]string{"-"}, source.Options{Stdin: bomb})
	assert.ErrorContains(t, err, "more than the limit of 512 MiB")
}

func TestNamesStayText(t *testing.T) {
	got, err := read("date,place,total_cases\n2020-03-01,=cmd(),1\n2020-03-01,a\x1b[31mb,2\n", source.Options{})
	require.NoError(t, err)
	var written strings.Builder
	require.NoError(t, source.WriteClean(&written, got.All()))
	assert.Equal(t, "location,name,date,cases,deaths,population\n'=cmd(),'=cmd(),2020-03-01,1,,\na[31mb,a[31mb,2020-03-01,2,,\n", written.String())
}

func ExampleLoad() {
	file := "Datum;Bundesland;neue Fälle\n30.03.2021;Berlin;1.204\n31.03.2021;Berlin;980\n"
	snapshot, err := source.Load([]string{"-"}, source.Options{Stdin: strings.NewReader(file)})
	if err == nil {
		err = source.WriteClean(os.Stdout, snapshot.All())
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// location,name,date,cases,deaths,population
	// Berlin,Berlin,2021-03-30,1204,,
	// Berlin,Berlin,2021-03-31,2184,,
}
