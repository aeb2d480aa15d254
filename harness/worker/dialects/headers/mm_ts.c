/* Virginia Tech's solutions include this file, which makes them thread-safe for a threaded driver.
 * A worker has one thread, so for a solution that has none beside it there is nothing to add. */
