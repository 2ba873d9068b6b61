module github.com/hardness/hardness

go 1.26.8

require (
	github.com/ebitengine/purego v0.11.3
	golang.org/x/sync v0.25.0
	golang.org/x/text v0.45.0
	gonum.org/v1/gonum v0.17.0
)
