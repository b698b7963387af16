package source

const (
	ctpCredit      = "The COVID Tracking Project at The Atlantic, CC BY 4.0"
	jhuCredit      = "JHU CSSE COVID-19 Data, CC BY 4.0"
	nytCredit      = "The New York Times; non-commercial use, with credit"
	fluSightCredit = "CDC FluSight forecast hub, MIT licence"
)
