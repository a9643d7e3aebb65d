FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/corehill
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY docs docs
COPY examples examples
COPY leagues leagues
COPY migrations migrations
COPY arena arena
COPY server server
COPY client client
RUN /opt/corehill/bin/pip install --no-cache-dir --constraint constraints.txt ".[postgres]"

FROM python:3.11-slim-bookworm
# For players' names in clips, in the scripts that Corehill's own fonts lack.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-dejavu-core fonts-noto-core fonts-wqy-microhei libfribidi0 \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home corehill \
    && install --directory --owner corehill --group corehill --mode 700 /data /cache
COPY --from=build /opt/corehill /opt/corehill
ENV PATH=/opt/corehill/bin:$PATH \
    COREHILL_DATA=/data \
    COREHILL_CACHE=/cache \
    COREHILL_HOST=0.0.0.0
USER 10001
WORKDIR /data
EXPOSE 7450 7451
ENTRYPOINT ["corehill-server"]
CMD ["serve"]
