package hub

import (
	"fmt"

	"epicovda/data/internal/table"
)

// columns are indexes into a table, or −1.
type columns struct {
	location  int
	date      int // of the forecast
	reference int // the hubverse has this, or origin, in place of date
	origin    int
	target    int
	horizon   int
	end       int
	kind      int // quantile, point and so on
	level     int
	value     int
}

const levelColumnNames = "quantile_level, quantile or output_type_id"

func findColumns(t *table.Table) columns {
	return columns{
		location:  t.Column("location"),
		date:      t.Column("forecast_date"),
		reference: t.Column("reference_date"),
		origin:    t.Column("origin_date"),
		target:    t.Column("target"),
		horizon:   t.Column("horizon"),
		end:       t.Column("target_end_date"),
		kind:      t.Column("output_type", "type"),
		level:     t.Column("quantile_level", "quantile", "output_type_id"),
		value:     t.Column("value"),
	}
}

// start returns the column that dates the forecast or its round.
func (c columns) start() int {
	switch {
	case c.date >= 0:
		return c.date
	case c.reference >= 0:
		return c.reference
	}
	return c.origin
}

// check names the first column that is needed and missing.
func (c columns) check() error {
	for _, needed := range []struct {
		name  string
		index int
	}{
		{levelColumnNames, c.level},
		{"location", c.location},
		{"forecast_date, reference_date or origin_date", c.start()},
		{"target", c.target},
		{"target_end_date", c.end},
		{"value", c.value},
	} {
		if needed.index < 0 {
			return fmt.Errorf("a forecast file needs a column %s; add it, or pass counts with --data", needed.name)
		}
	}
	return nil
}
