package model_test

import (
	"context"
	"fmt"
	"log"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/model"
)

func ExampleForecaster_Forecast() {
	snapshot, err := sample.Load()
	if err != nil {
		log.Fatal(err)
	}
	settings, err := model.Preset("blend")
	if err != nil {
		log.Fatal(err)
	}
	request := model.Request{Locations: []*data.Location{snapshot.Lookup("Alder Vale")}, Dates: []data.Date{data.NewDate(2031, 6, 29)}}
	forecasts, err := model.NewForecaster(snapshot).Forecast(context.Background(), settings, request)
	if err != nil {
		log.Fatal(err)
	}
	week := forecasts[0].Outlooks[data.Cases].Weekly[0]
	observed, _ := forecasts[0].Location.Observed(data.IncidentCases, forecasts[0].Ends[0])
	fmt.Println(forecasts[0].Ends, week[model.Low95] < observed && observed < week[model.High95])
	// Output: [2031-07-05 2031-07-12 2031-07-19 2031-07-26] true
}

func ExampleSettings_Set() {
	settings, _ := model.Preset("fast")
	fmt.Println(settings.Set("windows", "3,7,21"), settings.Fit.Windows.Days())
	fmt.Println(settings.Set("anchored", "2"))
	// Output:
	// <nil> [3 7 21]
	// anchored takes a number from 0 to 1, not "2"
}
