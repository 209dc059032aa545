//! Customers, sites and costs, and the formats that hold a whole facility instance.
