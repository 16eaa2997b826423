package dev.authstarter.autoconfigure.internal.aot;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthFeatures;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.ThrowingFunction;
import org.springframework.util.function.ThrowingSupplier;

/**
 * Lists the files of the starter and of other features, during an ahead-of-time build.
 */
final class FeatureFiles {

	static final String STARTER_PACKAGE = "dev.authstarter";

	private FeatureFiles() {
	}

	/**
	 * Returns metadata, since a class may refer to a library that the application lacks.
	 */
	static List<AnnotationMetadata> classes() {
		return Stream.concat(Stream.of(FeatureFiles.class), AuthFeatures.load().autoConfigurations().stream())
			.map(FeatureFiles::packageUrl)
			.distinct()
			.flatMap((url) -> classes(url + "**/*.class", ClassUtils.getDefaultClassLoader()).stream())
			.filter((type) -> ClassUtils.isPresent(type.getClassName(), null))
			.toList();
	}

	static List<AnnotationMetadata> classes(String pattern, @Nullable ClassLoader loader) {
		MetadataReaderFactory readers = new SimpleMetadataReaderFactory(loader);
		return resources(pattern, loader).map(ThrowingFunction.of((Resource file) -> readers.getMetadataReader(file)))
			.map(MetadataReader::getAnnotationMetadata)
			.filter((type) -> !type.getClassName().endsWith("package-info"))
			.toList();
	}

	/** The class path locations of the starter's texts and scripts. */
	static List<String> resources() {
		return resources(packageUrl(FeatureFiles.class) + "**/*.*", FeatureFiles.class.getClassLoader())
			.map(ThrowingFunction.of((Resource file) -> file.getURL().toString()))
			.filter((url) -> !url.endsWith(".class"))
			.map((url) -> url.substring(url.lastIndexOf("dev/authstarter/")))
			.toList();
	}

	private static Stream<Resource> resources(String pattern, @Nullable ClassLoader loader) {
		return Stream
			.of(ThrowingSupplier.of(() -> new PathMatchingResourcePatternResolver(loader).getResources(pattern)).get());
	}

	/**
	 * The type's package within its own jar. A module of the starter counts as a whole.
	 */
	private static String packageUrl(Class<?> type) {
		String name = type.getName().startsWith(STARTER_PACKAGE + ".") ? STARTER_PACKAGE : type.getPackageName();
		String folder = ClassUtils.convertClassNameToResourcePath(name) + "/";
		String url = String.valueOf(type.getResource(ClassUtils.getClassFileName(type)));
		return url.substring(0, url.lastIndexOf(folder)) + folder;
	}

}
