//! Statistics that describe a panel before it is forecast.
