package dev.authstarter.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.security.CodeSource;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import org.springframework.core.SmartClassLoader;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.Assert;

/**
 * The tests' class path without the libraries that an application has not asked for. A
 * module lists those in {@code optional-libraries.properties}.
 */
public final class Libraries extends ClassLoader implements SmartClassLoader {

	private static final ClassLoader EVERYTHING = Libraries.class.getClassLoader();

	private static final Properties OPTIONAL = readOptional();

	// Spring's caches are by class loader, so equal choices share one.
	private static final Map<String, ClassLoader> LOADERS = new ConcurrentHashMap<>();

	static {
		registerAsParallelCapable();
	}

	private final Pattern hidden;

	private Libraries(String hidden) {
		super(EVERYTHING);
		this.hidden = Pattern.compile(hidden);
	}

	/** A class loader that has these optional libraries and no others. */
	public static ClassLoader only(Collection<String> names) {
		Set<String> known = new TreeSet<>(OPTIONAL.stringPropertyNames());
		Assert.isTrue(known.containsAll(names), () -> names + " are not all among the optional libraries " + known);
		String hidden = known.stream()
			.filter((name) -> !names.contains(name))
			.map(OPTIONAL::getProperty)
			.collect(Collectors.joining("|"));
		String wanted = names.stream()
			.sorted()
			.map((name) -> "(?!.*(" + OPTIONAL.getProperty(name) + "))")
			.collect(Collectors.joining());
		return hidden.isEmpty() ? EVERYTHING
				: LOADERS.computeIfAbsent("^" + wanted + ".*(" + hidden + ")", Libraries::new);
	}

	private static Properties readOptional() {
		try {
			return PropertiesLoaderUtils.loadAllProperties("optional-libraries.properties", EVERYTHING);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@Override
	protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
		Class<?> type = EVERYTHING.loadClass(name);
		CodeSource source = type.getProtectionDomain().getCodeSource();
		if (source != null && isHidden(source.getLocation())) {
			throw new ClassNotFoundException(name);
		}
		return type;
	}

	@Override
	public URL getResource(String name) {
		URL first = EVERYTHING.getResource(name);
		return isHidden(first) ? resources(name).findFirst().orElse(null) : first;
	}

	@Override
	public Enumeration<URL> getResources(String name) {
		return Collections.enumeration(EVERYTHING.resources(name).filter((url) -> !isHidden(url)).toList());
	}

	/** Where proxies are defined, so that they reach package-private classes. */
	@Override
	public ClassLoader getOriginalClassLoader() {
		return EVERYTHING;
	}

	private boolean isHidden(URL location) {
		// What follows "!" is the path inside a jar.
		return location != null && this.hidden.matcher(location.getPath().split("!", 2)[0]).find();
	}

}
