package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.ServiceLoader;
import org.approxbayes.api.Extension;
import org.approxbayes.support.internal.Names;

/** The installed extensions, among which the built-in estimators choose. */
public interface Extensions {
    /** Those on the class path, for an estimator that is used outside a run. */
    Extensions CLASS_PATH = new Extensions() {
        @Override
        public <T extends Extension> List<T> all(Class<T> point) {
            return ServiceLoader.load(point, Extensions.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();
        }

        @Override
        public <T extends Extension> T get(Class<T> point, String name) {
            List<T> all = all(point);
            return all.get(
                    Names.require(all.stream().map(Extension::name).toList(), name, Names.fold(point.getSimpleName())));
        }
    };

    <T extends Extension> List<T> all(Class<T> point);

    /** The one of that name. A miss is an error that lists the others. */
    <T extends Extension> T get(Class<T> point, String name);

    /** What is wrong with jars that could not be loaded, and so may hold a name that is missing. */
    default List<String> faults() {
        return List.of();
    }
}
