package backtest_test

import (
	"context"
	"fmt"
	"log"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/model"
	"epicovda/model/backtest"
)

func ExampleRun() {
	snapshot, err := sample.Load()
	if err != nil {
		log.Fatal(err)
	}

	settings, _ := model.Preset("fast")
	dates, err := backtest.Dates(snapshot, data.NewDate(2031, 6, 1), data.NewDate(2031, 6, 30))
	if err != nil {
		log.Fatal(err)
	}

	plan := backtest.Plan{Dates: dates}
	result, err := backtest.Run(context.Background(), model.NewForecaster(snapshot), settings, plan)
	if err != nil {
		log.Fatal(err)
	}

	summary := result.Model.Summary(backtest.Filter{Target: data.CumulativeDeaths})
	fmt.Println(len(dates), "Sundays, 17 locations and 4 weeks give", summary.N, "scores", result.Model.Unit())
	// Output: 5 Sundays, 17 locations and 4 weeks give 340 scores per 100,000 people
}
