/**
 * Internal: what a Spark Connect server runs for the Python stages, whose side of it is the Python
 * module of this name.
 *
 * <p>A server finds these classes by {@code ServiceLoader}, and lets a client fit, transform, save
 * and load. Of a third party's model it fetches no attribute but {@code toString}, and it can set a
 * parameter but neither clear one nor tell its default. So each class stands in for a stage of
 * {@code localgp.ml}, and has one parameter, which is a whole {@link
 * localgp.internal.connect.Request}.
 */
package localgp.internal.connect;
